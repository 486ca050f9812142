import pytest

from tests.support.small_registry import write_small_registry
from urnmeta.core.model import Element
from urnmeta.errors import InvalidInput
from urnmeta.registry.folder.ledger import Entry, write_ledger
from urnmeta.registry.validation import validate

A, B = "urn:meta:mods-a", "urn:meta:mods-b"


@pytest.fixture
def shipped(tmp_path, monkeypatch):
    elements = [Element(A, labels={"en": "One"}), Element(B)]
    root = write_small_registry(tmp_path / "shipped", elements)
    monkeypatch.setenv("URNMETA_SHIPPED", str(root))
    keep_ledger(root, A, B)
    return root


@pytest.fixture
def folder(shipped, tmp_path, run):
    """A data folder that mints one element, which already has a DOI."""
    rows = tmp_path / "rows.csv"
    rows.write_text("urn,language,label,same_as\nurn:meta:mods-c,en,Three,doi:10.1000/1\n")
    assert run("import", rows, "--mint", "--data", tmp_path / "data").exit_code == 0
    return tmp_path / "data"


def keep_ledger(root, *urns):
    (root / "data" / "ledger").mkdir(exist_ok=True)
    ledger = write_ledger(dict.fromkeys(urns, Entry(withdrawn=False)))
    (root / "data" / "ledger" / "mods.tsv").write_bytes(ledger)


def append(path, text):
    path.write_text(path.read_text("utf-8") + text, "utf-8")


def faults(data=None):
    return [str(violation) for violation in validate(data).violations]


def test_all_shipped_data_conforms_and_agrees_with_its_ledger(snapshot):
    report = validate()
    assert [str(found) for found in (*report.violations, *report.warnings)][:20] == []
    assert report.elements == sum(map(snapshot.count, snapshot.codes)) > 20_000


def test_a_valid_registry_exits_with_zero(shipped, run):
    result = run("validate")
    assert (result.exit_code, result.stdout) == (
        0,
        "Valid. Elements: 2, violations: 0, warnings: 0.\n",
    )


def test_triples_that_loading_would_drop_are_seen(shipped, run):
    append(shipped / "data" / "small.ttl", f'<{A}> rdfs:label "Uno"@en ; rdfs:lable "x" .')
    result = run("validate")
    assert result.exit_code == 1
    assert result.stdout.splitlines() == [
        f"violation: {A} rdfs:label: "
        "Each label has a language, and each language at most one label.",
        f"violation: {A} rdfs:lable 'x': An element cannot have this property.",
        "Not valid. Elements: 2, violations: 2, warnings: 0.",
    ]


def test_broken_turtle_is_named_with_its_line(shipped):
    (shipped / "data" / "broken.ttl").write_text("\n<urn:a> <urn:b> .")
    [fault] = faults()
    assert fault.startswith("data/broken.ttl: This is not valid Turtle") and "line 2" in fault


def test_a_minted_urn_must_resolve_and_an_element_must_be_minted(shipped):
    keep_ledger(shipped, A, "urn:meta:mods-gone")
    assert faults() == [
        f"{B}: This element is missing from the ledger.",
        "urn:meta:mods-gone: This URN is in the ledger but no longer resolves.",
    ]


def test_a_damaged_ledger_is_named_with_its_line(shipped):
    append(shipped / "data" / "ledger" / "mods.tsv", "<<<<<<< HEAD\n")
    [fault] = faults()
    assert "mods.tsv, line 4" in fault


def test_a_folder_is_counted_in_and_its_warnings_do_not_fail_it(folder, run):
    result = run("validate", "--data", folder)
    assert result.exit_code == 0
    assert result.stdout.startswith("warning: urn:meta:mods-c owl:sameAs")
    assert result.stdout.endswith("Valid. Elements: 3, violations: 0, warnings: 1.\n")


def test_a_urn_that_a_folder_minted_must_resolve(folder):
    for path in folder.glob("mods.*.tsv"):
        if "ledger" not in path.name:
            path.unlink()
    [fault] = faults(folder)
    assert "urn:meta:mods-c" in fault and "no longer resolves" in fault


def test_a_mistyped_folder_is_not_called_valid(shipped, tmp_path):
    with pytest.raises(InvalidInput, match="no data folder"):
        validate(tmp_path / "nowhere")


def test_a_withdrawn_urn_given_another_meaning_by_hand_is_a_violation(folder, tmp_path, run):
    (tmp_path / "rows.csv").write_text("urn,status\nurn:meta:mods-c,withdrawn\n")
    run("import", tmp_path / "rows.csv", "--data", folder)
    edited = folder / "mods.edited.tsv"
    edited.write_text(edited.read_text().replace("withdrawn", "current").replace("Three", "Four"))
    [fault] = faults(folder)
    assert fault.startswith('mods.ledger.tsv: urn:meta:mods-c was withdrawn as "Three"')


def test_an_element_minted_by_hand_is_said_to_be_missing_from_the_ledger(folder):
    append(folder / "mods.edited.tsv", "urn:meta:mods-d\tkind\t\tTerm\n")
    report = validate(folder)
    assert report.conforms
    assert "urn:meta:mods-d: This element is not in the ledger yet" in str(report.warnings[-1])


def test_a_minted_urn_that_is_later_shipped_with_another_label_is_a_warning(folder, shipped):
    later = Element("urn:meta:mods-c", labels={"en": "Theirs"})
    keep_ledger(write_small_registry(shipped, [later]), later.urn)
    report = validate(folder)
    assert report.conforms
    assert 'as "Three", and it is now shipped as "Theirs"' in str(report.warnings[0])
