"""What archives hold: folders of files and packages."""
