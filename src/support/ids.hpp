#pragma once

#include <cstddef>
#include <type_traits>

namespace atest {

/// Ids are `enum class X : std::uint32_t {}`: positions in a vector that cannot be mixed up.
template <class Id>
concept IdType = std::is_enum_v<Id>;

template <IdType Id>
constexpr std::size_t index_of(Id id) {
    return static_cast<std::size_t>(id);
}

template <IdType Id>
constexpr Id id_at(std::size_t index) {
    return static_cast<Id>(index);
}

}  // namespace atest
