from django.db import connection, models
from django.db.models.expressions import RawSQL


class Category(models.Model):
    name = models.CharField(max_length=50)
    parent = models.ForeignKey("self", models.CASCADE, null=True)
    position = models.IntegerField(null=True)

    def descendants(self):
        below = "SELECT (node).id FROM hierarchy_descendants(NULL::shop_category, %s)"
        return Category.objects.filter(id__in=RawSQL(below, [self.id]))

    def breadcrumbs(self):
        above = "SELECT (node).* FROM hierarchy_ancestors(NULL::shop_category, %s)"
        return Category.objects.raw(above, [self.id])

    def page(self, size, after=None):
        return Category.objects.raw("""
            SELECT (node).* FROM hierarchy_descendants(NULL::shop_category, %s,
                siblings_order_by => 'position', after => %s::bigint)
            LIMIT %s""", [self.id, after, size])

    def move(self, place, target=None):
        with connection.cursor() as cursor:
            cursor.execute("SELECT hierarchy_move(NULL::shop_category, %s, %s, %s)",
                           [self.id, place, target and target.id])
        self.refresh_from_db(fields=["parent", "position"])

    @classmethod
    def tree(cls):
        return cls.objects.raw("""
            SELECT * FROM hierarchy_descendants_aggregate(
                hierarchy_query('shop_category', siblings_order_by => 'name'),
                'count(fact.id) AS products',
                join_source => 'shop_product', join_on => 'fact.category_id = node.id')
                AS t(id bigint, name text, hierarchy_level int, products int)""")


class Product(models.Model):
    category = models.ForeignKey(Category, models.CASCADE)
