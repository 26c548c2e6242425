from fleet_reliability.cli.analyse import analysis_command

command = analysis_command("data-quality")
