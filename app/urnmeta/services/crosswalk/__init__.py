"""What crosswalks say that an element becomes, and their rules as files."""
