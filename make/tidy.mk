# clang-tidy, one file at a time. Each result depends on that file's object, and through it on the
# headers, so a second run looks only at what changed.

TIDY_RESULTS = $(patsubst %.cpp,$(BUILD)/%.tidy,$(SOURCES) $(UNIT_SOURCES))

.PHONY: tidy
tidy: $(TIDY_RESULTS)

# -fno-caret-diagnostics only drops the count of the warnings hidden in system headers.
$(BUILD)/%.tidy: %.cpp $(BUILD)/%.o .clang-tidy test/.clang-tidy
	clang-tidy --quiet $< -- $(LANGUAGE_FLAGS) $(call includes_for,$<) $(COMMON_CPPFLAGS) \
		-O2 -fno-caret-diagnostics
	@touch $@
