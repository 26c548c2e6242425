from fleet_reliability.cli.main import main

main()
