#include "pg/boundary.h"

namespace hierarchy::pg {
namespace {

// A server error on its way through C++ frames. It has not been recovered from, so nothing but the
// freeing of memory may happen before it is raised again.
struct ServerError : std::exception {
    explicit ServerError(ErrorData* data) : data(data) {}
    [[nodiscard]] const char* what() const noexcept override { return data->message; }
    ErrorData* data;
};

}  // namespace

void contain(FunctionRef<void()> body) {
    ErrorData* server_error = nullptr;
    bool out_of_memory = false;
    std::array<char, 256> message{};
    try {
        body();
        return;
    } catch (const ServerError& error) {
        server_error = error.data;
    } catch (const std::bad_alloc&) {
        out_of_memory = true;
    } catch (const std::exception& error) {
        strlcpy(message.data(), error.what(), message.size());
    } catch (...) {
        strlcpy(message.data(), "unknown exception", message.size());
    }
    if (server_error != nullptr) {
        ReThrowError(server_error);
    }
    if (out_of_memory) {
        ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory"));
    }
    elog(ERROR, "hierarchy: %s", message.data());
}

void guard(FunctionRef<void()> body) {
    MemoryContext context = CurrentMemoryContext;
    ErrorData* volatile error = nullptr;
    PG_TRY();
    { body(); }
    PG_CATCH();
    {
        MemoryContextSwitchTo(context);
        error = CopyErrorData();
        FlushErrorState();
    }
    PG_END_TRY();
    if (error != nullptr) {
        throw ServerError(error);
    }
}

}  // namespace hierarchy::pg
