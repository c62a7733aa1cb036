from spudplan.cli import main

main()
