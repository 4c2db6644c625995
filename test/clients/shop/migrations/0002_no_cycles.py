from django.contrib.postgres.operations import CreateExtension
from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("shop", "0001_initial")]
    operations = [
        CreateExtension("hierarchy"),
        migrations.RunSQL(
            """CREATE TRIGGER no_cycles AFTER INSERT OR UPDATE ON shop_category
               FOR EACH ROW EXECUTE FUNCTION hierarchy_no_cycles()""",
            "DROP TRIGGER no_cycles ON shop_category"),
    ]
