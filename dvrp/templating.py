"""HTML from a package's `templates` folder. Everything put into them is escaped."""

import jinja2


def render_template(package: str | list[str], name: str, /, **values: object) -> str:
    packages = [package] if isinstance(package, str) else package
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([jinja2.PackageLoader(own) for own in packages]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(name).render(values)
