import psycopg

SEARCH = """
    SELECT title FROM hierarchy_visible('staff', levels => %(levels)s,
                                        match_where => 'title ILIKE $1',
                                        params => ROW(%(pattern)s::text)) AS t(title text)"""
MOVE = "SELECT hierarchy_move(NULL::categories, %s, %s, %s)"
PAGE = """
    SELECT (node).name FROM hierarchy_descendants(NULL::categories, %s,
        siblings_order_by => 'position', after => %s::int)
    LIMIT 2"""

with psycopg.connect() as connection:
    print(connection.execute(SEARCH, {"levels": 9, "pattern": "design%"}).fetchall())
    connection.execute(MOVE, [6, "first child", 1])
    print(connection.execute(PAGE, [1, 1]).fetchall())
