# The release archive, and the test of every way to install it.

DIST_NAME = $(EXTENSION)-$(EXTVERSION)
DIST_ARCHIVE = build/$(DIST_NAME).tar.gz

# The Debian release on which the packages are tried.
SUITE ?= bookworm

# The commit of 0.1.0, whose package is upgraded.
OLDER ?= d71e9a8

.PHONY: dist test-packages

dist:
	@git diff --quiet HEAD || echo 'The archive holds HEAD, without your uncommitted changes.' >&2
	@mkdir -p build
	git archive --prefix=$(DIST_NAME)/ --output=$(DIST_ARCHIVE) HEAD

test-packages: dist
	@test/packages/run $(SUITE) $(DIST_ARCHIVE) $(OLDER)
