"""Copy the ``sage:`` examples of Markdown pages into .rst files, which Sage's doctester can read."""

import re
import shutil
import sys
from pathlib import Path
from textwrap import indent

folder, *pages = map(Path, sys.argv[1:])
shutil.rmtree(folder, ignore_errors=True)
folder.mkdir(parents=True)
for page in pages:
    if blocks := re.findall(r"^```\w*\n(sage: .*?)^```", page.read_text(), re.MULTILINE | re.DOTALL):
        (folder / f"{page.stem}.rst").write_text("::\n\n" + "\n".join(indent(block, "    ") for block in blocks))
