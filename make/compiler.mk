# Which compiler builds the extension. Included after PGXS, which names the server's own.
#
# That one need not exist here: conda-forge's servers name a compiler of their build machine.

on_path = $(if $(1),$(if $(shell command -v $(firstword $(1))),$(1)))
CXX := $(or $(ENVIRONMENT_CXX),$(call on_path,$(CXX)),$(call on_path,g++),c++)

# Another compiler may refuse the server's flags. It then gets those that the server's headers rely on.
TAKES_FLAGS := $(shell $(CXX) $(CXXFLAGS) -Werror -fsyntax-only -x c++ /dev/null 2>/dev/null && echo yes)
ifeq ($(TAKES_FLAGS)$(GIVEN_CXXFLAGS),)
override CXXFLAGS = -g -fno-strict-aliasing -fwrapv -fstack-protector-strong $(PG_CXXFLAGS)
endif

# What PGXS links with, by default the server's C compiler.
COMPILER = $(CXX) $(CXXFLAGS)

CHECK_TOOLS = scripts/check-tools $(CXX) $(LANGUAGE_FLAGS) $(COMMON_CPPFLAGS) $(SERVER_INCLUDES)

# Every object waits for this, so that what is missing is named once, with what to install.
$(BUILD)/tools.checked: $(BUILD)/flags.stamp
	@$(CHECK_TOOLS)
	@touch $@

.PHONY: check-tools
check-tools:
	@$(CHECK_TOOLS)
	@echo 'Ready to build for PostgreSQL $(VERSION) in $(bindir), with $(CXX).'
