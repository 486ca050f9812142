"""Pages that stand in for the one asked for, whatever status they come with."""

import re
from enum import StrEnum

# Documentation may well mention captchas or maintenance, but then it has more to say than this.
MOST_TEXT = 1500


class Notice(StrEnum):
    CHALLENGE = "a bot check"
    OUTAGE = "a notice of an outage"
    NOT_FOUND = "a page that says it is not found"


_CHALLENGE_WORDS = re.compile(
    r"^just a moment|^attention required|^access denied|^request rejected|^client challenge"
    r"|checking (if the site connection|your browser)|pardon our interruption|ddos.guard"
    r"|(verify|verifying|confirm|prove) (that )?you('re| are) (a )?human|not a (ro)?bot\b"
    r"|are you a (robot|human)|enable javascript and cookies|unusual traffic|captcha"
    r"|incapsula incident|you have been blocked"
)
_CHALLENGE_MARKUP = re.compile(
    r"_cf_chl_opt|cf-browser-verification|challenge-form|anubis_challenge|captcha-delivery"
    r"|px-captcha|awswafintegration"
)
_OUTAGE_WORDS = re.compile(
    r"(down for|closed for|under|undergoing|scheduled) maintenance|maintenance mode"
    r"|(temporarily|service) unavailable|be back (soon|shortly)"
)
_NOT_FOUND_TITLE = re.compile(r"\b(page|file|404)\W+not found|^not found$|^error 404\b")


def notice_in(title: str, text: str, markup: str) -> Notice | None:
    """What kind of notice a page is, if any. `text` is all that a reader sees, title first."""
    if len(text) > MOST_TEXT:
        return None
    words = text.lower().replace("’", "'")
    if _CHALLENGE_WORDS.search(words) or _CHALLENGE_MARKUP.search(markup.lower()):
        return Notice.CHALLENGE
    if _OUTAGE_WORDS.search(words):
        return Notice.OUTAGE
    return Notice.NOT_FOUND if _NOT_FOUND_TITLE.search(title.lower()) else None
