# clang-tidy, one file at a time. Each result depends on that file's object, and through it on the
# headers, so a second run looks only at what changed.

.PHONY: tidy
tidy: $(BUILD)/unit-tests.tidy $(SOURCES:%.cpp=$(BUILD)/%.tidy)

# -fno-caret-diagnostics only drops the count of the warnings hidden in system headers.
TIDY_FLAGS = $(LANGUAGE_FLAGS) $(COMMON_CPPFLAGS) -O2 -fno-caret-diagnostics

$(BUILD)/%.tidy: %.cpp $(BUILD)/%.o .clang-tidy
	clang-tidy --quiet $< -- $(TIDY_FLAGS) $(call includes_for,$<)
	@touch $@

# The unit tests are checked as one file, because nearly all the time goes into GoogleTest's headers.
$(BUILD)/unit-tests.tidy: $(UNIT_SOURCES:%.cpp=$(BUILD)/%.o) .clang-tidy test/.clang-tidy
	@printf '#include "%s"  // NOLINT(bugprone-suspicious-include)\n' $(UNIT_SOURCES) >$(@:.tidy=.cpp)
	clang-tidy --quiet --config-file=test/.clang-tidy $(@:.tidy=.cpp) -- $(TIDY_FLAGS) -I.
	@touch $@
