"""The model in docs/applications.md works, and goes on working as migrations change its table."""
import django
from django.core.management import call_command
from django.db import IntegrityError, InternalError, connection, migrations, models
from django.db.migrations.loader import MigrationLoader
from django.test import TransactionTestCase

from shop.models import Category, Product

# Each is a migration of its own. The model's columns keep their names, so that it still fits.
CHANGES = [
    migrations.AddField("Category", "note", models.CharField(max_length=9, null=True)),
    migrations.AlterField("Category", "name", models.CharField(max_length=200)),
    migrations.AlterField("Category", "id", models.BigAutoField(primary_key=True)),
    migrations.RenameField("Category", "note", "remark"),
    migrations.RemoveField("Category", "remark"),
]

CREATE = """SELECT hierarchy_create('menu', 'shop_category', siblings_order_by => 'name',
                                    replace => true)"""
DROP = "SELECT hierarchy_drop('menu', if_exists => true)"


def column_of(query):
    with connection.cursor() as cursor:
        cursor.execute(query)
        return [row[0] for row in cursor.fetchall()]


class Migrator:
    def __init__(self):
        self.state = MigrationLoader(connection).project_state()
        self.applied = []

    def apply(self, *operations):
        migration = migrations.Migration(f"step_{len(self.applied)}", "shop")
        migration.operations = list(operations)
        with connection.schema_editor() as editor:
            state = migration.apply(self.state.clone(), editor)
        self.applied.append((migration, self.state))
        self.state = state

    def undo(self):
        migration, self.state = self.applied.pop()
        with connection.schema_editor() as editor:
            migration.unapply(self.state.clone(), editor)


class CategoryTest(TransactionTestCase):
    def setUp(self):
        shop = Category.objects.create(name="Shop")
        self.outdoor = Category.objects.create(name="Outdoor", parent=shop)
        self.hiking = Category.objects.create(name="Hiking", parent=self.outdoor)
        camping = Category.objects.create(name="Camping", parent=self.outdoor)
        for category in camping, camping, self.hiking, shop:
            Product.objects.create(category=category)

    def check_model(self):
        self.assertEqual([c.name for c in self.outdoor.descendants().order_by("name")],
                         ["Camping", "Hiking", "Outdoor"])
        self.assertEqual(
            Product.objects.filter(category__in=self.outdoor.descendants()).count(), 3)
        self.assertEqual([c.name for c in self.hiking.breadcrumbs()], ["Shop", "Outdoor", "Hiking"])
        self.assertEqual(
            [(c.hierarchy_level, c.name, c.products) for c in Category.tree()],
            [(1, "Shop", 4), (2, "Outdoor", 3), (3, "Camping", 2), (3, "Hiking", 1)])
        self.outdoor.parent = self.hiking
        with self.assertRaisesRegex(IntegrityError, "would be its own ancestor"):
            self.outdoor.save()

    def test_a_move_and_its_pages(self):
        shop = self.outdoor.parent
        self.hiking.move("before", self.outdoor)
        self.assertEqual(self.hiking.parent, shop)
        first = list(shop.page(3))
        self.assertEqual([c.name for c in first], ["Shop", "Hiking", "Outdoor"])
        self.assertEqual([c.name for c in shop.page(3, after=first[-1].id)], ["Camping"])
        with self.assertRaisesRegex(IntegrityError, "would be its own ancestor"):
            shop.move("first child", self.hiking)
        self.hiking.move("first child")
        roots = Category.objects.filter(parent=None).order_by("position")
        self.assertEqual([c.name for c in roots], ["Hiking", "Shop"])

    def test_the_role_is_ordinary(self):
        self.assertEqual(column_of("SHOW is_superuser"), ["off"])

    def test_the_migrations_fit_the_model(self):
        call_command("makemigrations", check=True, dry_run=True, verbosity=0)

    def test_columns_come_and_go(self):
        self.check_model()
        migrator = Migrator()
        for change in CHANGES:
            migrator.apply(change)
            self.check_model()
        for _ in CHANGES:
            migrator.undo()
            self.check_model()

    def test_a_key_is_renamed(self):
        migrator = Migrator()
        migrator.apply(migrations.RenameField("Category", "parent", "above"))
        self.assertEqual([c.name for c in Category.tree()],
                         ["Shop", "Outdoor", "Camping", "Hiking"])
        with self.assertRaisesRegex(IntegrityError, "would be its own ancestor"):
            column_of("UPDATE shop_category SET above_id = id")
        migrator.undo()

    def test_a_named_hierarchy_is_migrated(self):
        menu = "SELECT name FROM menu ORDER BY hierarchy_rank"
        migrator = Migrator()
        migrator.apply(migrations.RunSQL(CREATE, DROP))
        for change in CHANGES:
            migrator.apply(migrations.RunSQL(DROP, CREATE), change, migrations.RunSQL(CREATE, DROP))
            self.assertEqual(column_of(menu), ["Shop", "Outdoor", "Camping", "Hiking"])
        for _ in CHANGES:
            migrator.undo()
            self.assertEqual(column_of(menu), ["Shop", "Outdoor", "Camping", "Hiking"])

        # Before 6.0, Django drops a column with CASCADE. The way back must work either way.
        migrator.apply(CHANGES[0], migrations.RunSQL(CREATE, DROP))
        remove = migrations.RemoveField("Category", "note")
        if django.VERSION >= (6, 0):
            with self.assertRaisesRegex(InternalError, "other objects depend on it"):
                migrator.apply(remove)
            column_of(DROP)
        migrator.apply(remove)
        self.assertEqual(column_of("SELECT name FROM hierarchy_definitions"), [])
        for _ in range(3):
            migrator.undo()

    def test_the_way_back_removes_the_extension(self):
        installed = "SELECT count(*) FROM pg_extension WHERE extname = 'hierarchy'"
        call_command("migrate", "shop", "0001", verbosity=0)
        self.assertEqual(column_of(installed), [0])
        call_command("migrate", verbosity=0)
        self.check_model()
