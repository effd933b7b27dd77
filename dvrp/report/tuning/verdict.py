"""Say whether tuning helped. Only the days that were held out can show that."""

import pandas as pd

from dvrp.report.statistics.intervals import change_interval, t_interval
from dvrp.report.tuning.findings import Findings, shown

_SLOWER = 1.2  # a smaller ratio of CPU times can be noise


def held_out_days(findings: Findings) -> pd.DataFrame:
    """Each day's means. Days are the independent units, so they are what is paired."""
    runs = pd.DataFrame(findings.held_out)
    figures = ["unserved", "cost", "cpu_seconds"]
    return runs.pivot_table(figures, index="instance", columns="setting", sort=False)


def verdict(findings: Findings) -> list[str]:
    trials, best = findings.trials, findings.trials[findings.best]
    failed = [trial for trial in trials if trial["state"] == "failed"]
    failures = [f"{len(failed)} trial(s) failed, the first with {t['error']}" for t in failed[:1]]
    if not findings.best:
        return [
            f"Nothing was gained: none of the {len(trials) - 1} trials beat the default, even on "
            "the days that they were tuned on. Keep the default.",
            *failures,
        ]
    values = " ".join(
        f"{axis.key}={shown(best[axis.key])}"
        for axis in findings.axes
        if best[axis.key] is not None or axis.is_choice
    )
    served = f" and served {-best['more_unserved']} more request(s)" * bool(best["more_unserved"])
    training = (
        f"The best trial is number {findings.best}: {values}. On the {findings.training_days} "
        f"day(s) that it was tuned on, it cost {_change(best['percent_dearer'])} than the "
        f"default{served}, which flatters it."
    )
    if not findings.held_out:
        return ["No day was held out, so no gain is shown.", training, *failures]
    return [*_on_held_out(held_out_days(findings)), training, *failures]


def _on_held_out(days: pd.DataFrame) -> list[str]:
    mean = days.mean()
    percent = (
        100 * (mean["cost", "tuned"] - mean["cost", "default"]) / (mean["cost", "default"] or 1)
    )
    cost = change_interval(days["cost", "tuned"], days["cost", "default"])
    lost = days["unserved", "tuned"] - days["unserved", "default"]
    service = t_interval(lost)

    if len(days) < 2:
        answer = "No gain is shown: one held-out day gives no interval."
    elif lost.mean() > 0 and service and service.low <= 0 and cost and cost.high < 0:
        answer = (
            "No gain is shown: the tuned setting is cheaper but served fewer requests, which "
            "comes first. More days would tell whether that is chance."
        )
    elif lost.mean() > 0:
        answer = "Nothing was gained: the tuned setting serves fewer requests. Keep the default."
    elif service and service.high < 0:
        answer = "Tuning helped: the tuned setting serves more requests."
    elif cost and cost.high < 0:
        answer = f"Tuning helped: the tuned setting costs {_change(percent)}."
    else:
        answer = "Nothing was gained that the held-out days can show. Keep the default."

    figures = f"On the {len(days)} held-out day(s) it costs {_change(percent)} than the default"
    figures += (
        f" (95% interval, paired by day: {cost.low:+.2f} to {cost.high:+.2f}%)" if cost else ""
    )
    if days["unserved"].to_numpy().any():
        figures += (
            f", and leaves {mean['unserved', 'tuned']:.2f} requests a day unserved against "
            f"{mean['unserved', 'default']:.2f}"
        )
        figures += f" (difference: {service.low:+.2f} to {service.high:+.2f})" if service else ""
    answers = [answer, f"{figures}."]
    if (ratio := mean["cpu_seconds", "tuned"] / (mean["cpu_seconds", "default"] or 1)) > _SLOWER:
        answers.append(f"It takes {ratio:.1f} times the default's CPU time, so time is not equal.")
    return answers


def _change(percent: float) -> str:
    return f"{abs(percent):.2f}% {'more' if percent > 0 else 'less'}"
