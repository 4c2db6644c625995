# clang-tidy, one folder at a time. Nearly all its time goes into the standard library's and the
# server's headers, so a folder's files are checked as one, and their private names must differ.
# Each result depends on the folder's objects, and through them on the headers, so a second run looks
# only at what changed.

TIDY_FOLDERS = $(patsubst %/,%,$(sort $(dir $(SOURCES) $(UNIT_SOURCES))))

.PHONY: tidy
tidy: $(TIDY_FOLDERS:%=$(BUILD)/%/tidy.done)

# -fno-caret-diagnostics only drops the count of the warnings hidden in system headers.
TIDY_FLAGS = $(LANGUAGE_FLAGS) $(COMMON_CPPFLAGS) -I. -O2 -fno-caret-diagnostics

objects_in = $(patsubst %.cpp,$(BUILD)/%.o,$(wildcard $(1)/*.cpp))
$(foreach folder,$(TIDY_FOLDERS),$(eval $(BUILD)/$(folder)/tidy.done: $(call objects_in,$(folder))))

# Clang's analyzer follows included .cpp files only from a file that is named UnifiedSource.
$(BUILD)/%/tidy.done: .clang-tidy test/.clang-tidy
	@printf '#include "%s"  // NOLINT(bugprone-suspicious-include)\n' $(wildcard $*/*.cpp) >$(@D)/UnifiedSource.cpp
	clang-tidy --quiet --config-file=$(if $(filter test/%,$*),test/).clang-tidy $(@D)/UnifiedSource.cpp \
		-- $(TIDY_FLAGS) $(call includes_for,$*/)
	@touch $@
