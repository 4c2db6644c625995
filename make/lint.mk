# The checks of `make lint` that need the compiler's flags. Each result depends on what it read, so a
# second run looks only at what changed.

ALONE = $(SOURCES:%.cpp=$(BUILD)/alone/%.done)

.PHONY: lint-cpp
lint-cpp: $(UNITS:%=$(BUILD)/%.tidy) $(ALONE)

# -fno-caret-diagnostics only drops the count of the warnings hidden in system headers.
TIDY_FLAGS = $(LANGUAGE_FLAGS) $(COMMON_CPPFLAGS) -iquote . -O2 -fno-caret-diagnostics

$(BUILD)/%.tidy: $(BUILD)/%.o .clang-tidy test/.clang-tidy
	clang-tidy --quiet --config-file=$(if $(filter test/%,$*),test/).clang-tidy \
		build/units/$*/UnifiedSource.cpp -- $(TIDY_FLAGS) $(call includes_for,$*)
	@touch $@

# Each file must compile alone, or it would lean on what its neighbours in the unit include. The
# server's headers are parsed once for all of them.
PARSED = $(BUILD)/alone/server.h
CHECK_SYNTAX = $(CXX) $(LANGUAGE_FLAGS) -Werror $(COMMON_CPPFLAGS)

$(PARSED).gch: src/pg/server.h src/core/runtime.h $(BUILD)/flags.stamp
	@mkdir -p $(@D)
	@echo '#include "pg/server.h"' >$(PARSED)
	$(CHECK_SYNTAX) $(SERVER_INCLUDES) -x c++-header -o $@ $(PARSED)

$(BUILD)/alone/%.done: %.cpp $(PARSED).gch
	@mkdir -p $(@D)
	$(CHECK_SYNTAX) $(if $(call includes_for,$*),$(SERVER_INCLUDES) -include $(PARSED)) \
		-fsyntax-only -MMD -MP -MT $@ -MF $(@:.done=.d) $<
	@touch $@

ifneq ($(filter lint-cpp,$(MAKECMDGOALS)),)
-include $(ALONE:.done=.d)
endif
