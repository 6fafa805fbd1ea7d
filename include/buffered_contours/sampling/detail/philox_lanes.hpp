#pragma once

#include <Eigen/Core>

#include <array>
#include <cstdint>
#include <cstring>

// Philox for several counters at once. Eigen has no widening multiplication, so this alone is written in intrinsics,
// where Eigen has found and included them.
namespace buffered_contours::detail {

/// Lanes of 64 bits, of which the low 32 count.
struct wide_words {
#if defined(EIGEN_VECTORIZE_AVX2)
    __m256i bits;
    static wide_words all(std::uint64_t word) { return {_mm256_set1_epi64x(static_cast<long long>(word))}; }
    [[nodiscard]] wide_words high() const { return {_mm256_shuffle_epi32(bits, 0xB1)}; }
    void store(std::uint64_t* to) const { _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), bits); }
    wide_words operator*(wide_words other) const { return {_mm256_mul_epu32(bits, other.bits)}; }
    wide_words operator^(wide_words other) const { return {_mm256_xor_si256(bits, other.bits)}; }
    wide_words operator+(wide_words other) const { return {_mm256_add_epi64(bits, other.bits)}; }
#elif defined(EIGEN_VECTORIZE_SSE2)
    __m128i bits;
    static wide_words all(std::uint64_t word) { return {_mm_set1_epi64x(static_cast<long long>(word))}; }
    [[nodiscard]] wide_words high() const { return {_mm_shuffle_epi32(bits, 0xB1)}; }
    void store(std::uint64_t* to) const { _mm_storeu_si128(reinterpret_cast<__m128i*>(to), bits); }
    wide_words operator*(wide_words other) const { return {_mm_mul_epu32(bits, other.bits)}; }
    wide_words operator^(wide_words other) const { return {_mm_xor_si128(bits, other.bits)}; }
    wide_words operator+(wide_words other) const { return {_mm_add_epi64(bits, other.bits)}; }
#else
    std::uint64_t bits;
    static wide_words all(std::uint64_t word) { return {word}; }
    [[nodiscard]] wide_words high() const { return {bits >> 32U}; }
    void store(std::uint64_t* to) const { *to = bits; }
    wide_words operator*(wide_words other) const { return {(bits & 0xFFFFFFFFU) * (other.bits & 0xFFFFFFFFU)}; }
    wide_words operator^(wide_words other) const { return {bits ^ other.bits}; }
    wide_words operator+(wide_words other) const { return {bits + other.bits}; }
#endif
};

/// The leading 32 bits of the first two numbers of consecutive random streams.
class leading_words {
public:
    static constexpr std::size_t size = 256;

    leading_words(std::uint64_t seed, std::uint64_t first_index) {
        constexpr std::array<std::uint64_t, 4> offsets{0, 1, 2, 3};
        wide_words counters{};
        std::memcpy(&counters, offsets.data(), sizeof counters);
        counters = counters + wide_words::all(first_index);
        std::array<round_key, 10> keys{};
        for (std::uint64_t round = 0; round < 10; ++round)
            keys[round] = {wide_words::all(seed + round * 0x9E3779B9),
                           wide_words::all((seed >> 32U) + round * 0xBB67AE85)};
        // Two at a time hide the wait for each product, and still fit in registers.
        for (std::size_t k = 0; k < size; k += 2 * width) {
            state one{counters};
            state two{one.a + wide_words::all(width)};
            counters = two.a + wide_words::all(width);
            // The rounds at either end stand apart, so that the compiler drops what they do not need.
            advance(one, two, keys[0]);
            advance(one, two, keys[1]);
            for (std::size_t round = 2; round < 8; ++round) advance(one, two, keys[round]);
            advance(one, two, keys[8]);
            advance(one, two, keys[9]);
            one.b.store(&firsts_[k]);
            one.d.store(&seconds_[k]);
            two.b.store(&firsts_[k + width]);
            two.d.store(&seconds_[k + width]);
        }
    }

    [[nodiscard]] std::uint32_t first(std::size_t k) const { return static_cast<std::uint32_t>(firsts_[k]); }
    [[nodiscard]] std::uint32_t second(std::size_t k) const { return static_cast<std::uint32_t>(seconds_[k]); }

private:
    static constexpr std::size_t width = sizeof(wide_words) / sizeof(std::uint64_t);

    using round_key = std::array<wide_words, 2>;

    struct state {
        wide_words a;
        wide_words b = a.high();
        wide_words c{};
        wide_words d{};

        EIGEN_ALWAYS_INLINE void advance(const round_key& key) {
            const wide_words left = a * wide_words::all(0xD2511F53);
            const wide_words right = c * wide_words::all(0xCD9E8D57);
            a = right.high() ^ (b ^ key[0]);
            c = left.high() ^ (d ^ key[1]);
            b = right;
            d = left;
        }
    };

    EIGEN_ALWAYS_INLINE static void advance(state& one, state& two, const round_key& key) {
        one.advance(key);
        two.advance(key);
    }

    std::array<std::uint64_t, size> firsts_;
    std::array<std::uint64_t, size> seconds_;
};

}  // namespace buffered_contours::detail
