"""Draw the pictures of the README and the manual. ``make pictures`` runs this."""

from pathlib import Path

from sage_upq import DiscreteSeries, PartitionFunction

FOLDER = Path(__file__).parent / "pictures"

FOLDER.mkdir(exist_ok=True)
DiscreteSeries([5, -2], "Sp(4,R)").plot().save(str(FOLDER / "sp4.png"), dpi=80)
DiscreteSeries([3, 1, -2], "Sp(6,R)").plot().save(str(FOLDER / "sp6.png"), dpi=80)
PartitionFunction.kostant("A3").plot().save(str(FOLDER / "a3.png"), dpi=80)
