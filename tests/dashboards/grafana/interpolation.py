"""What Grafana does to a query before it sends it: variables in the browser, then macros in the server."""

import re


def interpolated(sql, variables, since, until, interval_s=3600):
    def quoted(match):
        values = variables[match[1]]
        return ",".join("'" + value.replace("'", "''").replace('"', '\\"') + "'" for value in values)

    def macro(match):
        name, arguments = match[1], [each.strip() for each in match[2].split(",")]
        start, end = (f"'{time.isoformat().replace('+00:00', 'Z')}'" for time in (since, until))
        if name == "__timeGroupAlias":
            column, interval = arguments
            seconds = int(interval.removesuffix("s"))
            return f'floor(extract(epoch from {column})/{seconds})*{seconds} AS "time"'
        return {"__timeFilter": f"{arguments[0]} BETWEEN {start} AND {end}", "__timeFrom": start, "__timeTo": end}[name]

    sql = re.sub(r"\$\{(\w+):sqlstring\}", quoted, sql).replace("$__interval", f"{interval_s}s")
    sql = re.sub(r"\$(\w+)\(([^)]*)\)", macro, sql)  # The arguments end at the first bracket.
    assert "$" not in sql
    return sql
