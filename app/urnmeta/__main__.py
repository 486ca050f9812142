from urnmeta.cli import main

main(prog_name="urnmeta")
