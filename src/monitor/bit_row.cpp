#include "monitor/bit_row.hpp"

#include <algorithm>
#include <bit>

namespace atest::bits {
namespace {

constexpr Word ones = ~Word{0};

/// A row seen in the direction in which an operator looks, so that past and future share their code: "far"
/// is later for one and earlier for the other.
template <bool Ahead>
class Facing {
public:
    Facing(std::span<Word> row, const View& view) : row_(row), outside_(view.beyond ? ones : 0) {
        if (const std::size_t used = view.length % word_size; Ahead && used > 0) {
            row.back() = (row.back() & ~(ones << used)) | (outside_ << used);
        }
    }

    /// Each sample takes the value of the one `distance` further.
    void pull(std::size_t distance) {
        const std::size_t words = distance / word_size;
        const std::size_t rest = distance % word_size;
        for (std::size_t index = 0; index < row_.size() && distance > 0; ++index) {
            const Word carried = rest > 0 ? further(read(index + words + 1), word_size - rest) : 0;
            at(index) = nearer(read(index + words), rest) | carried;
        }
    }

    /// Each sample becomes true if it is, or one up to `reach` further is.
    void spread(std::size_t reach) {
        std::size_t spill = outside_ != 0 ? reach : 0;  // far samples of this word reached from further words
        const std::size_t width = std::min(reach, word_size - 1) + 1;
        for (std::size_t index = row_.size(); index-- > 0;) {
            Word word = at(index);
            const std::size_t gap = word == 0 ? 0 : Ahead ? std::countr_zero(word) : std::countl_zero(word);
            const std::size_t next_spill =
                word == 0 ? spill - std::min(spill, word_size) : reach - std::min(reach, gap);
            for (std::size_t covered = 1; covered < width && word != 0; covered *= 2) {
                word |= nearer(word, std::min(covered, width - covered));
            }
            at(index) = word | (spill >= word_size ? ones : ~nearer(ones, spill));
            spill = next_spill;
        }
    }

    /// Each sample becomes true if an unbroken stretch of `path` leads from it to a true one.
    void spread_along(const Facing& path) {
        Word carry = outside_;
        for (std::size_t index = row_.size(); index-- > 0;) {
            Word open = path.read(index);
            Word word = at(index) | (open & further(carry, word_size - 1));
            for (std::size_t step = 1; step < word_size; step *= 2) {
                word |= open & nearer(word, step);
                open &= nearer(open, step);
            }
            carry = at(index) = word;
        }
    }

private:
    static Word nearer(Word word, std::size_t by) { return Ahead ? word >> by : word << by; }
    static Word further(Word word, std::size_t by) { return Ahead ? word << by : word >> by; }

    Word& at(std::size_t index) const { return row_[Ahead ? index : row_.size() - 1 - index]; }
    Word read(std::size_t index) const { return index < row_.size() ? at(index) : outside_; }

    std::span<Word> row_;
    Word outside_;
};

template <class Action>
void facing(std::span<Word> row, const View& view, Action action) {
    if (view.ahead) {
        action(Facing<true>(row, view));
    } else {
        action(Facing<false>(row, view));
    }
}

void intersect(std::span<Word> row, std::span<const Word> other) {
    std::transform(row.begin(), row.end(), other.begin(), row.begin(), [](Word a, Word b) { return a & b; });
}

}  // namespace

void invert(std::span<Word> row) {
    for (Word& word : row) {
        word = ~word;
    }
}

void some(std::span<Word> row, View view) {
    facing(row, view, [&](auto faced) {
        if (view.window.last > view.window.first) {
            faced.spread(view.window.last - view.window.first);
        }
        faced.pull(view.window.first);
    });
}

void every(std::span<Word> row, View view) {
    view.beyond = !view.beyond;
    invert(row);
    some(row, view);
    invert(row);
}

/// p until[a,b] q  =  always[0,a-1] p  and  eventually[a,a] ((p until q) and eventually[0,b-a] q)
void until(std::span<Word> left, std::span<const Word> right, View view, std::span<Word> scratch) {
    const Window window = view.window;
    const auto over = [&](std::size_t first, std::size_t last) {
        return View{view.length, {first, last}, view.ahead, view.beyond};
    };
    const std::span<Word> reached = scratch.first(left.size());
    std::ranges::copy(right, reached.begin());
    facing(reached, view, [&](auto faced) { faced.spread_along(decltype(faced)(left, view)); });
    if (window.bounded()) {
        const std::span<Word> within = scratch.last(left.size());
        std::ranges::copy(right, within.begin());
        some(within, over(0, window.last - window.first));
        intersect(reached, within);
    }
    if (window.first == 0) {
        std::ranges::copy(reached, left.begin());
        return;
    }
    some(reached, over(window.first, window.first));
    every(left, over(0, window.first - 1));
    intersect(left, reached);
}

}  // namespace atest::bits
