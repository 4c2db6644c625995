from datetime import date

import psycopg

TEAM = """
    SELECT title, hierarchy_level
    FROM hierarchy('staff', 'id', 'boss', start_where => 'title = $1',
                   params => ROW(%(title)s::text),
                   period => 'since, until', valid_at => %(day)s::date)
        AS t(title text, hierarchy_level integer)"""

with psycopg.connect() as connection:
    values = {"title": "Head of 'R&D'", "day": date(2024, 6, 1)}
    for title, level in connection.execute(TEAM, values):
        print(level, title)
