import click

from fleet_reliability.cli.analyse import analysis_command


def _days_or_auto(text: str) -> float | str:
    try:
        return "auto" if text.lower() == "auto" else float(text)
    except ValueError:
        raise click.BadParameter(f"give a number of days or 'auto', not '{text}'.") from None


window_option = click.option(
    "--window",
    type=_days_or_auto,
    metavar="DAYS",
    help="How soon a failure counts as a repeat; 'auto' finds it by regression. Default: 7.",
)
command = analysis_command("repair-quality", window_option)
