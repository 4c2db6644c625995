import psycopg

SEARCH = """
    SELECT title FROM hierarchy_visible(hierarchy_query('staff'), levels => %(levels)s,
                                        match_where => 'title ILIKE $1',
                                        params => ROW(%(pattern)s::text)) AS t(title text)"""

with psycopg.connect() as connection:
    print(connection.execute(SEARCH, {"levels": 9, "pattern": "design%"}).fetchall())
