# Tasks that set the machine up first. Each builds in a second make, because PGXS may have been
# missing when this one started.

export PG_CONFIG

JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
SUBMAKE_FLAGS = --no-print-directory --silent $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

# $(call prepare,PACKAGE GROUPS,TARGETS)
define prepare
+@scripts/install-packages $(1)
@echo 'Building...' >&2
+@$(MAKE) $(SUBMAKE_FLAGS) $(2)
endef

RUN_TESTS = REGRESS='$(REGRESS)' REGRESS_OPTS='$(REGRESS_OPTS)' ISOLATION='$(ISOLATION)' \
	ISOLATION_OPTS='$(ISOLATION_OPTS)' TESTS='$(TESTS)' test/run

.PHONY: packages test test-unit test-sanitize test-regress test-isolation test-tap \
	test-preloaded test-valgrind test-concurrent test-clients test-new-clients test-mermaid \
	test-pg16 test-pg17 test-pg18 installcheck accept lint format demo psql bench bench-cancel

packages:
	@scripts/install-packages build
	+@$(MAKE) $(SUBMAKE_FLAGS) check-tools

# Builds and installs nothing: it tests what is installed, on the server that libpq's variables name.
installcheck: REGRESS_OPTS += $(EXTRA_REGRESS_OPTS)
installcheck:
	@$(RUN_TESTS) --installed regress isolation

test: override TESTS =
test:
	$(call prepare,build test,all build/unit-tests)
	@$(RUN_TESTS) unit regress isolation tap

test-unit:
	$(call prepare,build test,build/unit-tests)
	@$(RUN_TESTS) unit

test-sanitize:
	$(call prepare,build test,build/sanitize/unit-tests)
	@$(RUN_TESTS) sanitize

test-regress test-isolation test-tap test-preloaded:
	$(call prepare,build test,all)
	@$(RUN_TESTS) $(@:test-%=%)

test-valgrind:
	$(call prepare,build test valgrind,all)
	@$(RUN_TESTS) valgrind

test-concurrent:
	+@CONCURRENT_SECONDS=60 $(MAKE) --no-print-directory test-tap TESTS=concurrent

test-clients:
	$(call prepare,build test node python-clients,all)
	@mkdir -p build/clients && cp test/clients/*.json test/clients/*.mjs build/clients
	@npm ci --prefix build/clients --ignore-scripts --no-audit --no-fund --loglevel=error
	@scripts/with-cluster prove -I test/perl test/clients/check.pl

test-new-clients:
	+@prefix=$$(scripts/fetch-conda clients django sqlalchemy psycopg psycopg2) && \
		CLIENT_PYTHON=$$prefix/bin/python $(MAKE) --no-print-directory test-clients

test-mermaid:
	$(call prepare,build node,all)
	@mkdir -p build/mermaid && cp test/mermaid/* build/mermaid
	@npm ci --prefix build/mermaid --ignore-scripts --no-audit --no-fund --loglevel=error
	@scripts/with-cluster node build/mermaid/check.mjs

# Each server's objects are kept apart.
test-pg16 test-pg17: GET_SERVER = scripts/fetch-server
test-pg18: GET_SERVER = scripts/build-server
test-pg16 test-pg17 test-pg18: test-pg%:
	+@server=$$($(GET_SERVER) $*) && $(MAKE) --no-print-directory $(or $(GOAL),test) \
		PG_CONFIG=$$server BUILD=build/pg$*

accept:
	@test/accept $(TESTS)

lint:
	@scripts/install-packages build test lint
	@scripts/lint
	@echo 'Compiling with -Werror, by folder and by file, and running clang-tidy...' >&2
	+@$(MAKE) $(SUBMAKE_FLAGS) --keep-going --output-sync WERROR=1 lint-cpp

format:
	@scripts/install-packages lint
	@scripts/lint --fix

demo:
	$(call prepare,build wordnet,all)
	@scripts/with-cluster $(if $(FROM),--from $(FROM)) psql --no-psqlrc --quiet --file=demo/wordnet.sql

psql:
	$(call prepare,build,all)
	@scripts/with-cluster psql

bench:
	$(call prepare,build wordnet,all)
	@scripts/with-cluster bench/run $(PARTS)

bench-cancel:
	$(call prepare,build,all)
	@scripts/with-cluster -c autovacuum=off psql --no-psqlrc --quiet --file=bench/cancel.sql \
		--set=steps='$(or $(STEPS),20)' --set=calls='$(CALLS)'
