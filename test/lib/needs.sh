# shellcheck shell=bash
# Decides which tests can run here. CONTRIBUTING.md says how a test states what it needs.
#
# A test that lacks something is skipped, and counted as skipped. One that is for a later major
# version does not apply, and is not counted at all.

SERVER_MAJOR=$("$PG_CONFIG" --version | sed -E 's/^[^0-9]*([0-9]+).*/\1/')
PGXS_SOURCE=$(dirname "$("$PG_CONFIG" --pgxs)")/..

# Prints a test, and the files of test/include/ that it names, and those that they name.
text_of() {
    local files=("$1") index file
    for ((index = 0; index < ${#files[@]}; index++)); do
        while read -r file; do
            [[ ! -f $file || " ${files[*]} " == *" $file "* ]] || files+=("$file")
        done < <(grep -vE '^\s*(--|#)' "${files[index]}" | grep -oE 'test/include/\w+\.sql')
    done
    cat "${files[@]}"
}

# Prints what a test needs, a word on each line: what it declares, and what its statements show.
needs_of() {
    text_of "$1" | sed -nE '
        /^(--|#) Needs: /{ s/^[^:]*: //; s/[ ,.]+/\n/g; p; d; }
        /^\s*(--|#)/d
        h; /-x-icu|provider *= *.?icu/{ s/.*/icu/p; }
        g; /\/usr\/share\/wordnet/{ s/.*/wordnet/p; }
        g; s/CREATE EXTENSION (IF NOT EXISTS )?([a-z]\w*)/\n@\2\n/g
        :extension
        /\n@/{ s/[^\n]*\n@//; P; s/^\w*\n//; b extension; }' | sort -u
}

has() {
    case $1 in
        hierarchy) true ;;
        icu) grep -qE '^with_icu\s*= *yes' "$PGXS_SOURCE/Makefile.global" ;;
        wordnet) [[ -r /usr/share/wordnet/data.noun ]] ;;
        isolation) [[ -x $PGXS_SOURCE/test/isolation/pg_isolation_regress ]] ;;
        dot) command -v dot >/dev/null ;;
        *) [[ -e $("$PG_CONFIG" --sharedir)/extension/$1.control ]] || compgen -G "$("$PG_CONFIG" --pkglibdir)/$1.*" >/dev/null ;;
    esac
}

# lacking NEED...: prints those that are not here.
lacking() {
    local need absent=()
    for need; do
        [[ $need == postgresql-* ]] || has "$need" || absent+=("$need")
    done
    echo "${absent[*]}"
}

# can_run NAME FILE [WHAT THE WHOLE SUITE LACKS]
can_run() {
    local needs need absent
    read -rd '' -a needs < <(needs_of "$2") || true
    for need in "${needs[@]}"; do
        if [[ $need == postgresql-* ]] && ((${need#*-} > SERVER_MAJOR)); then
            [[ -z $TESTS ]] || echo "$1 does not apply before PostgreSQL ${need#*-}"
            return 1
        fi
    done
    absent=${3:-$(lacking "${needs[@]}")}
    if [[ -n $absent ]]; then
        skip "$1" "needs $absent"
        return 1
    fi
}
