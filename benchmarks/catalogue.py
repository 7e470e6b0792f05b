"""How many fair variants each built-in template has, and what copying earns."""

from qgen.authoring.checking import check
from qgen.questions.template import built_in_names, load_template

DRAWS = 1000


def main() -> None:
    print(f"{'template':22}{'fair variants':>15}{'± s.e.':>11}{'copying':>9}{'difference':>12}")
    for template in map(load_template, built_in_names()):
        report = check(template, DRAWS, seed=0)
        print(
            f"{template.name:22}{report.variants:15,.0f}{report.standard_error:11,.0f}"
            f"{report.copying:9.1%}{report.worst_difference:12.0e}",
            *report.faults,
            *report.warnings,
        )


if __name__ == "__main__":
    main()
