// SPDX-License-Identifier: GPL-2.0-only

#ifndef OPTICAL_ALIGNED_VECTOR_H
#define OPTICAL_ALIGNED_VECTOR_H

#include <cstddef>
#include <cstdint>
#include <new>
#include <vector>

namespace ns3::optical
{

/** Ask the system to back a large array with huge pages, which are far cheaper to hand out. */
void AdviseHugePages(void* array, size_t bytes);

/**
 * Aligns within plain allocations. Before version 2.38, glibc cannot reuse a freed aligned block
 * for another of its size, so the views of moving devices would fragment the heap without end.
 *
 * Plain numbers are aligned for the widest vectors too. Eigen starts its vector loops at the first
 * aligned element, so with -march=native its rounding would otherwise depend on the address.
 */
template <typename T>
struct AlignedAllocator
{
    using value_type = T;

    static constexpr size_t ALIGNMENT = 64;

    AlignedAllocator() = default;

    template <typename Other>
    AlignedAllocator(const AlignedAllocator<Other>& /* other */)
    {
    }

    T* allocate(size_t count)
    {
        // The byte before the array says how far into the allocation that starts.
        static_assert(alignof(T) <= ALIGNMENT);
        auto* bytes = static_cast<uint8_t*>(operator new(count * sizeof(T) + ALIGNMENT));
        AdviseHugePages(bytes, count * sizeof(T));
        const auto offset =
            static_cast<uint8_t>(ALIGNMENT - reinterpret_cast<uintptr_t>(bytes) % ALIGNMENT);
        bytes[offset - 1] = offset;
        return reinterpret_cast<T*>(bytes + offset);
    }

    void deallocate(T* array, size_t /* count */)
    {
        auto* bytes = reinterpret_cast<uint8_t*>(array);
        operator delete(bytes - bytes[-1]);
    }

    bool operator==(const AlignedAllocator& /* other */) const
    {
        return true;
    }

    bool operator!=(const AlignedAllocator& /* other */) const
    {
        return false;
    }
};

template <typename T>
using AlignedVector = std::vector<T, AlignedAllocator<T>>;

} // namespace ns3::optical

#endif
