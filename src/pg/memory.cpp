#include "pg/memory.h"

#include <sys/mman.h>

#include "pg/settings.h"

extern "C" {
#include "access/detoast.h"
}

namespace hierarchy::pg {
namespace {

constexpr std::size_t kKilobyte = 1024;
constexpr std::size_t kMegabyte = 1024 * kKilobyte;
constexpr std::size_t kHugePage = 2 * kMegabyte;

// Where a block lies in a larger one.
struct Fit {
    std::size_t alignment;
    std::size_t slack;  // how much larger that is
};

// A large block starts at a huge page, and has the rest of its last one if it fills half of that.
Fit fit_of(std::size_t bytes, std::size_t alignment) {
    const std::size_t rounded = TYPEALIGN_DOWN(kHugePage, bytes + kHugePage / 2);
    if (rounded > 0) {
        return {kHugePage, kHugePage + std::max(rounded, bytes) - bytes};
    }
    return {alignment, alignment > MAXIMUM_ALIGNOF ? alignment : 0};
}

// Faulting in fresh memory page by page, and the TLB misses of random access to it, would cost as
// much as the work itself.
void ask_for_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    const auto address = reinterpret_cast<std::uintptr_t>(block);
    const std::uintptr_t first = TYPEALIGN(kHugePage, address);
    const std::uintptr_t last = TYPEALIGN_DOWN(kHugePage, address + bytes);
    if (first < last) {
        madvise(static_cast<char*>(block) + (first - address), last - first, MADV_HUGEPAGE);
    }
#endif
}

}  // namespace

void on_reset(MemoryContext context, void (*action)(void*), void* argument) {
    auto* callback = static_cast<MemoryContextCallback*>(
        MemoryContextAlloc(context, sizeof(MemoryContextCallback)));
    callback->func = action;
    callback->arg = argument;
    MemoryContextRegisterResetCallback(context, callback);
}

MemoryContext Memory::make_context() const {
    return AllocSetContextCreate(context_, "hierarchy work", ALLOCSET_DEFAULT_SIZES);
}

void* Memory::take(std::size_t bytes) {
    check(bytes);
    void* block = MemoryContextAllocHuge(context_, bytes);
    ask_for_huge_pages(block, bytes);
    return block;
}

void Memory::clear(void* block, std::size_t bytes) {
    for (std::size_t done = 0; done < bytes; done += kMegabyte) {
        CHECK_FOR_INTERRUPTS();
        std::memset(static_cast<char*>(block) + done, 0, std::min(kMegabyte, bytes - done));
    }
}

Memory& Memory::nested() {
    in_context(make_context(), [&] { nested_ = &make<Memory>(); });
    nested_->outer_ = this;
    return *nested_;
}

std::uint64_t Memory::held() const {
    return MemoryContextMemAllocated(context_, true) + reserved_ - slack_ -
           (nested_ == nullptr ? 0 : MemoryContextMemAllocated(nested_->context_, true));
}

void Memory::check(std::uint64_t more) const {
    const std::uint64_t needed = held() + more;
    peak_ = std::max(peak_, needed);
    if (needed > max_memory()) {
        refuse_memory(needed, "List fewer columns or read fewer rows");
    }
}

void Memory::reserve(std::size_t bytes) {
    guard([&] { check(bytes); });
    reserved_ += bytes;
}

void Memory::poll() {
    if (INTERRUPTS_PENDING_CONDITION()) {
        guard([] { CHECK_FOR_INTERRUPTS(); });
    }
}

// The standard library's arenas ask for a stricter alignment than the server gives, and so do huge
// pages. Such a block is cut from a larger one, whose address is kept just before it.
void* Memory::take_aligned(std::size_t bytes, std::size_t alignment) {
    const Fit fit = fit_of(bytes, alignment);
    if (fit.slack == 0) {
        return take(bytes);
    }
    check(bytes);
    auto* larger = static_cast<char*>(MemoryContextAllocHuge(context_, bytes + fit.slack));
    slack_ += fit.slack;
    void* block = larger + fit.alignment - reinterpret_cast<std::uintptr_t>(larger) % fit.alignment;
    static_cast<void**>(block)[-1] = larger;
    ask_for_huge_pages(block, bytes + fit.slack - fit.alignment);
    return block;
}

void* Memory::do_allocate(std::size_t bytes, std::size_t alignment) {
    void* block = nullptr;
    guard([&] { block = take_aligned(bytes, alignment); });
    return block;
}

void Memory::do_deallocate(void* block, std::size_t bytes, std::size_t alignment) {
    const std::size_t slack = fit_of(bytes, alignment).slack;
    slack_ -= slack;
    pfree(slack != 0 ? static_cast<void**>(block)[-1] : block);
}

// Blocks grow with the total, so that a small call stays small and little of the last is wasted.
void Arena::add_block(std::size_t at_least) {
    const std::size_t largest = std::min<std::uint64_t>(64 * kMegabyte, max_memory() / 16);
    std::size_t size = std::min(16 * kKilobyte + total_ / 2, largest);
    if (size >= kHugePage / 2 && largest >= kHugePage) {
        size = TYPEALIGN_DOWN(kHugePage, size + kHugePage / 2);
    }
    size = std::max(size, at_least);
    block_ = memory_->take_pages<char>(size).data();
    size_ = size;
    total_ += size;
}

Datum Arena::copy(Datum value, int16 length) {
    auto* original = reinterpret_cast<varlena*>(DatumGetPointer(value));
    if (length == -1 && VARATT_IS_EXTERNAL_ONDISK(original)) {
        varatt_external pointer{};
        VARATT_EXTERNAL_GET_POINTER(pointer, original);
        memory_->in_use().add_toast_table(pointer.va_toastrelid);
        return PointerGetDatum(
            std::memcpy(take(VARSIZE_EXTERNAL(original), 1), original, VARSIZE_EXTERNAL(original)));
    }
    // Any other external value points to memory that will not last.
    varlena* flat =
        length == -1 && VARATT_IS_EXTERNAL(original) ? detoast_external_attr(original) : original;
    const std::size_t size = length == -1 ? VARSIZE_ANY(flat) : datumGetSize(value, false, length);
    const bool is_packed = length == -1 && VARATT_IS_SHORT(flat);
    void* place = std::memcpy(take(size, is_packed ? 1 : MAXIMUM_ALIGNOF), flat, size);
    if (flat != original) {
        pfree(flat);
    }
    return PointerGetDatum(place);
}

}  // namespace hierarchy::pg
