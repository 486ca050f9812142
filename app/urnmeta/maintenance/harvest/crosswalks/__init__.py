"""From the publishers' conversion tables to data/crosswalks/."""
