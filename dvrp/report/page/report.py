"""`report.html`: one file that opens offline, with the answer at the top."""

import base64
import json

from dvrp.report.contents import Contents
from dvrp.report.data.results import Results
from dvrp.templating import render_template


def report_page(results: Results, contents: Contents) -> str:
    labels = results.labels()
    settings = [
        (labels[key], column.code, json.dumps(column.settings, indent=2, ensure_ascii=False))
        for key, column in results.columns.items()
    ]
    manifest = results.manifest
    return page_of(contents, manifest.command, settings=settings, versions=manifest.versions)


def page_of(contents: Contents, command: str, **appendix: object) -> str:
    return render_template(
        "dvrp.report.page",
        "report.html",
        contents=contents,
        command=command,
        pictures=[(p.caption, base64.b64encode(p.png).decode()) for p in contents.pictures],
        **{"settings": [], **appendix},
    )
