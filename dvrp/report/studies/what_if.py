"""What if the fleet, the promise or the hours were different?"""

from dataclasses import replace

from dvrp.report.contents import Contents
from dvrp.report.data.results import Results
from dvrp.report.what_if.answers import answers
from dvrp.report.what_if.plot import cost_against_service
from dvrp.report.what_if.punctuality import answers_on_time
from dvrp.report.what_if.punctuality_plot import on_time_plot
from dvrp.report.what_if.scenarios import scenarios_of
from dvrp.report.what_if.table import cost_terms_table, scenario_table
from dvrp.report.what_if.wording import counted

_NOT_YET = "No setting of a real solver has all its runs yet; the table shows what there is."


def what_if(results: Results) -> Contents:
    scenarios, days, caveats = scenarios_of(results), results.instances, _caveats(results)
    tables = []
    for spec in results.manifest.tables:
        if own := [one for one in scenarios if one.key in spec.columns]:
            title = "What each setting gives" if spec.name == "table" else spec.title
            table = scenario_table(spec.name, title, {"": own})
            notes = [*filter(None, [spec.note]), *table.notes, _method(results)]
            tables.append(replace(table, caveats=caveats, notes=notes))
    tables += filter(None, [cost_terms_table(scenarios)])
    details = []
    if len(days) > 1:
        by_day = {day: scenarios_of(results, day) for day in days}
        details.append(scenario_table("what_if_days", "Day by day", by_day))
    if (target := scenarios[0].target) is None:
        said, picture = answers(scenarios), cost_against_service(scenarios, caveats)
    else:
        said, picture = answers_on_time(scenarios, target), on_time_plot(scenarios, target, caveats)
    return Contents(
        title=f"What if: {days[0] if len(days) == 1 else counted(len(days), 'day')}",
        answers=said or [_NOT_YET],
        caveats=caveats,
        pictures=[picture] if picture else [],
        tables=tables,
        details=details,
        printed=tables,
        prints_answers=True,
    )


def _caveats(results: Results) -> list[str]:
    runs, found = results.runs, []
    for status, meaning in (("missing", "are missing"), ("failed", "failed")):
        if count := int(runs["status"].eq(status).sum()):
            found.append(f"{count} of {len(runs)} runs {meaning}; their settings are not ranked.")
    done = runs[runs["status"].isin(["ok", "unserved"])]
    if len(done[["cost_unit", "wait_unit"]].drop_duplicates()) > 1:
        found.append("The days or settings differ in their units, so their figures do not compare.")
    return found


def _method(results: Results) -> str:
    columns = results.manifest.columns
    solvers = ", ".join(dict.fromkeys(column.method for column in columns))
    return (
        f"Planned by {solvers}, with {counted(max(column.seeds for column in columns), 'seed')}. "
        "`dvrp solve` with a row's flags writes its stop lists."
    )
