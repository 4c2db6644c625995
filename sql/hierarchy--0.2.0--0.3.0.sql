\echo Use "ALTER EXTENSION hierarchy UPDATE TO '0.3.0'" to load this file. \quit
