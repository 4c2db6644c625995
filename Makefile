# `make && make install && make installcheck` works as in any extension. CONTRIBUTING.md lists the rest.

EXTENSION = hierarchy
EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" $(EXTENSION).control)
DATA = $(wildcard sql/$(EXTENSION)--*)

MODULE_big = $(EXTENSION)
SOURCES := $(sort $(shell find src -name '*.cpp'))
FOLDERS := $(patsubst %/,%,$(sort $(dir $(SOURCES))))
OBJS = $(FOLDERS:%=$(BUILD)/%.o)

REGRESS = $(sort $(basename $(notdir $(filter-out $(DATA),$(wildcard sql/*.sql)))))
REGRESS_OPTS = --load-extension=$(EXTENSION) --encoding=UTF8 --no-locale
ISOLATION = $(sort $(basename $(notdir $(wildcard test/isolation/specs/*.spec))))
ISOLATION_OPTS = $(REGRESS_OPTS) --inputdir=test/isolation

# Warnings are errors only on request, as a newer compiler must not break a user's build. Those
# objects are kept apart, so that one compiled with warnings is never taken for a clean one.
BUILD = build/$(if $(WERROR),strict,default)
EXTRA_CLEAN = build

# LLVM bitcode would be compiled without our flags, and JIT has nothing here to inline.
override with_llvm = no

# Ours, in make/tasks.mk, skips the tests that lack something.
NO_INSTALLCHECK = 1

# The caller's choices, which PGXS is about to hide.
ENVIRONMENT_CXX := $(if $(filter environment,$(origin CXX)),$(CXX))
GIVEN_CXXFLAGS := $(filter command,$(origin CXXFLAGS))

PG_CONFIG ?= pg_config
PGXS := $(wildcard $(shell $(PG_CONFIG) --pgxs 2>/dev/null))

ifdef PGXS
include $(PGXS)
include make/compiler.mk
include make/compile.mk
include make/lint.mk
else
# The tasks below must still run: they install PostgreSQL.
all install uninstall check-tools:
	$(error PGXS not found by $(PG_CONFIG): set PG_CONFIG, or install PostgreSQL's development \
		package (postgresql-server-dev-NN or postgresqlNN-devel). On Debian and Ubuntu, `make packages` does)
installcheck: all
clean:
	rm -rf $(EXTRA_CLEAN)
endif

include make/tasks.mk
include make/release.mk
