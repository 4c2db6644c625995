from sqlalchemy import Column, ForeignKey, Integer, Text, create_engine, exc, select, text
from sqlalchemy.orm import Session, declarative_base


class Category(declarative_base()):
    __tablename__ = "categories"
    id = Column(Integer, primary_key=True)
    parent_id = Column(ForeignKey("categories.id"))
    name = Column(Text)


def categories(query):
    return select(Category).from_statement(text(query))


BELOW = categories("SELECT (node).* FROM hierarchy_descendants(NULL::categories, :id)")
ABOVE = categories("SELECT (node).* FROM hierarchy_ancestors(NULL::categories, :id)")
PAGE = categories("""
    SELECT (node).* FROM hierarchy_descendants(NULL::categories, :id,
        siblings_order_by => 'position', after => CAST(:after AS int))
    LIMIT 3""")
MOVE = text("SELECT hierarchy_move(NULL::categories, :id, :place, :target)")
TREE = text("""
    SELECT * FROM hierarchy_descendants_aggregate(
        hierarchy_query('categories', siblings_order_by => 'name'), 'count(item) AS items',
        join_source => 'listings', join_on => 'category = id')
        AS t(name text, hierarchy_level int, items int)""")

with Session(create_engine("postgresql+psycopg2://")) as session:
    print(", ".join(c.name for c in session.scalars(BELOW, {"id": 2})))
    print(" > ".join(c.name for c in session.scalars(ABOVE, {"id": 4})))
    for name, level, items in session.execute(TREE):
        print(f"{'  ' * (level - 1)}{name} ({items})")
    session.execute(MOVE, {"id": 5, "place": "before", "target": 4})
    session.commit()
    after = None
    while page := session.scalars(PAGE, {"id": 1, "after": after}).all():
        print("Page:", ", ".join(c.name for c in page))
        after = page[-1].id
    try:
        session.get(Category, 2).parent_id = 4
        session.commit()
    except exc.IntegrityError as error:
        print(error.orig.diag.message_detail)
