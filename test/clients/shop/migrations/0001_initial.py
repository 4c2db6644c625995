from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True
    operations = [
        migrations.CreateModel("Category", [
            ("id", models.AutoField(auto_created=True, primary_key=True, serialize=False,
                                    verbose_name="ID")),
            ("name", models.CharField(max_length=50)),
            ("parent", models.ForeignKey("shop.Category", models.CASCADE, null=True)),
            ("position", models.IntegerField(null=True)),
        ]),
        migrations.CreateModel("Product", [
            ("id", models.AutoField(auto_created=True, primary_key=True, serialize=False,
                                    verbose_name="ID")),
            ("category", models.ForeignKey("shop.Category", models.CASCADE)),
        ]),
    ]
