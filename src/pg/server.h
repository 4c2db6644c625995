// The server's headers, for every file outside the core.
#pragma once

// The server redefines snprintf and others, so the standard library has to come first.
#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <memory_resource>
#include <new>
#include <numeric>
#include <optional>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

extern "C" {
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "fmgr.h"
#include "funcapi.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
}

#include "core/runtime.h"

// Keys and stored values of eight bytes are taken to be passed by value.
static_assert(sizeof(Datum) == sizeof(int64), "hierarchy needs a 64-bit server");

namespace hierarchy {
using core::Id;
using core::kNone;
}  // namespace hierarchy

#include "pg/toolbox.h"
