"""HTML from a package's `templates` folder. Everything put into them is escaped."""

import jinja2


def render_template(package: str, name: str, **values: object) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(package),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(name).render(values)
