// SPDX-License-Identifier: GPL-2.0-only

#include "decoder.h"

#include <algorithm>
#include <array>
#include <itpp/base/specmat.h>
#include <map>

namespace samplelevel
{

namespace
{

constexpr int LIFT = 81;
constexpr int COLUMNS = 24;
constexpr int WORD = LIFT * COLUMNS;
constexpr int ROUNDS = 20;

/** The checks of one row of the base matrix, padded for vector instructions. */
using Lanes = std::array<float, LIFT + 3>;

/** The standard's base matrices for words of 1944 bits, by the code rate in twelfths. */
const std::map<int, const char*> BASE_MATRICES{
    {6,
     "57 -1 -1 -1 50 -1 11 -1 50 -1 79 -1 1 0 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1;"
     "3 -1 28 -1 0 -1 -1 -1 55 7 -1 -1 -1 0 0 -1 -1 -1 -1 -1 -1 -1 -1 -1;"
     "30 -1 -1 -1 24 37 -1 -1 56 14 -1 -1 -1 -1 0 0 -1 -1 -1 -1 -1 -1 -1 -1;"
     "62 53 -1 -1 53 -1 -1 3 35 -1 -1 -1 -1 -1 -1 0 0 -1 -1 -1 -1 -1 -1 -1;"
     "40 -1 -1 20 66 -1 -1 22 28 -1 -1 -1 -1 -1 -1 -1 0 0 -1 -1 -1 -1 -1 -1;"
     "0 -1 -1 -1 8 -1 42 -1 50 -1 -1 8 -1 -1 -1 -1 -1 0 0 -1 -1 -1 -1 -1;"
     "69 79 79 -1 -1 -1 56 -1 52 -1 -1 -1 0 -1 -1 -1 -1 -1 0 0 -1 -1 -1 -1;"
     "65 -1 -1 -1 38 57 -1 -1 72 -1 27 -1 -1 -1 -1 -1 -1 -1 -1 0 0 -1 -1 -1;"
     "64 -1 -1 -1 14 52 -1 -1 30 -1 -1 32 -1 -1 -1 -1 -1 -1 -1 -1 0 0 -1 -1;"
     "-1 45 -1 70 0 -1 -1 -1 77 9 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 0 0 -1;"
     "2 56 -1 57 35 -1 -1 -1 -1 -1 12 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 0 0;"
     "24 -1 61 -1 60 -1 -1 27 51 -1 -1 16 1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 0"},
    {8,
     "61 75 4 63 56 -1 -1 -1 -1 -1 -1 8 -1 2 17 25 1 0 -1 -1 -1 -1 -1 -1;"
     "56 74 77 20 -1 -1 -1 64 24 4 67 -1 7 -1 -1 -1 -1 0 0 -1 -1 -1 -1 -1;"
     "28 21 68 10 7 14 65 -1 -1 -1 23 -1 -1 -1 75 -1 -1 -1 0 0 -1 -1 -1 -1;"
     "48 38 43 78 76 -1 -1 -1 -1 5 36 -1 15 72 -1 -1 -1 -1 -1 0 0 -1 -1 -1;"
     "40 2 53 25 -1 52 62 -1 20 -1 -1 44 -1 -1 -1 -1 0 -1 -1 -1 0 0 -1 -1;"
     "69 23 64 10 22 -1 21 -1 -1 -1 -1 -1 68 23 29 -1 -1 -1 -1 -1 -1 0 0 -1;"
     "12 0 68 20 55 61 -1 40 -1 -1 -1 52 -1 -1 -1 44 -1 -1 -1 -1 -1 -1 0 0;"
     "58 8 34 64 78 -1 -1 11 78 24 -1 -1 -1 -1 -1 58 1 -1 -1 -1 -1 -1 -1 0"},
    {9,
     "48 29 28 39 9 61 -1 -1 -1 63 45 80 -1 -1 -1 37 32 22 1 0 -1 -1 -1 -1;"
     "4 49 42 48 11 30 -1 -1 -1 49 17 41 37 15 -1 54 -1 -1 -1 0 0 -1 -1 -1;"
     "35 76 78 51 37 35 21 -1 17 64 -1 -1 -1 59 7 -1 -1 32 -1 -1 0 0 -1 -1;"
     "9 65 44 9 54 56 73 34 42 -1 -1 -1 35 -1 -1 -1 46 39 0 -1 -1 0 0 -1;"
     "3 62 7 80 68 26 -1 80 55 -1 36 -1 26 -1 9 -1 72 -1 -1 -1 -1 -1 0 0;"
     "26 75 33 21 69 59 3 38 -1 -1 -1 35 -1 62 36 26 -1 -1 1 -1 -1 -1 -1 0"},
    {10,
     "13 48 80 66 4 74 7 30 76 52 37 60 -1 49 73 31 74 73 23 -1 1 0 -1 -1;"
     "69 63 74 56 64 77 57 65 6 16 51 -1 64 -1 68 9 48 62 54 27 -1 0 0 -1;"
     "51 15 0 80 24 25 42 54 44 71 71 9 67 35 -1 58 -1 29 -1 53 0 -1 0 0;"
     "16 29 36 41 44 56 59 37 50 24 -1 65 4 65 52 -1 4 -1 73 52 1 -1 -1 0"},
};

const std::map<int, const char*> PUNCTURE_MATRICES{{6, "1; 1"},
                                                   {8, "1 1; 1 0"},
                                                   {9, "1 1 0; 1 0 1"},
                                                   {10, "1 1 0 1 0; 1 0 1 0 1"}};

/** Turn what the bits tell a row's checks into what those tell them back, by the min-sum rule. */
void
UpdateChecks(Lanes* messages, size_t count)
{
    Lanes least;
    least.fill(1e30F);
    Lanes second = least;
    Lanes sign;
    sign.fill(1);
    for (size_t edge = 0; edge < count; ++edge)
    {
        const Lanes in = messages[edge];
        for (size_t z = 0; z < in.size(); ++z)
        {
            const float size = std::abs(in[z]);
            const float larger = size > least[z] ? size : least[z];
            second[z] = larger < second[z] ? larger : second[z];
            least[z] = size < least[z] ? size : least[z];
            sign[z] *= std::copysign(1.0F, in[z]);
        }
    }
    for (size_t edge = 0; edge < count; ++edge)
    {
        Lanes& in = messages[edge];
        for (size_t z = 0; z < in.size(); ++z)
        {
            const float first = least[z];
            const float next = second[z];
            in[z] = sign[z] * std::copysign(std::abs(in[z]) == first ? next : first, in[z]);
        }
    }
}

} // namespace

Decoder::Decoder(const Waveform& waveform)
    : m_code(waveform.code)
{
    if (m_code == Waveform::CONVOLUTIONAL)
    {
        m_viterbi.set_generator_polynomials(itpp::ivec("91 121"), 7); // 133 and 171 in octal
        m_viterbi.set_puncture_matrix(itpp::bmat(PUNCTURE_MATRICES.at(waveform.twelfths)));
        m_codedBits = m_viterbi.encode_tail(itpp::zeros_b(PACKET_BITS)).size();
    }
    if (m_code == Waveform::LDPC)
    {
        const itpp::imat base(BASE_MATRICES.at(waveform.twelfths));
        m_rows.resize(base.rows());
        for (int i = 0; i < base.rows() * COLUMNS; ++i)
        {
            if (const int shift = base(i / COLUMNS, i % COLUMNS); shift >= 0)
            {
                m_rows[i / COLUMNS].push_back({i % COLUMNS, shift});
            }
        }
        m_codedBits = WORD * (PACKET_BITS * 12 / waveform.twelfths / WORD);
    }
}

int
Decoder::CountCodedBits() const
{
    return m_codedBits;
}

// Min-sum with a flooding schedule, as in hardware. IT++ has it too, but does not use the code's
// cyclic structure, and so takes many times as long.
bool
Decoder::DecodeWord(const float* ratios) const
{
    std::vector<Lanes> messages;
    for (const auto& row : m_rows)
    {
        messages.resize(messages.size() + row.size());
    }
    std::vector<float> beliefs(ratios, ratios + WORD);
    const auto positive = [](float ratio) { return ratio > 0; };
    for (int round = 0; round < ROUNDS && !std::all_of(beliefs.begin(), beliefs.end(), positive);
         ++round)
    {
        std::vector<float> next(ratios, ratios + WORD);
        Lanes* edges = messages.data();
        for (const auto& row : m_rows)
        {
            Lanes turned{};
            for (size_t i = 0; i < row.size(); ++i)
            {
                const auto bits = beliefs.begin() + std::ptrdiff_t{LIFT} * row[i].column;
                std::rotate_copy(bits, bits + row[i].shift, bits + LIFT, turned.begin());
                for (size_t z = 0; z < turned.size(); ++z)
                {
                    edges[i][z] = turned[z] - edges[i][z];
                }
            }
            UpdateChecks(edges, row.size());
            for (const auto& [column, shift] : row)
            {
                const auto told = edges++->begin();
                std::rotate_copy(told, told + LIFT - shift, told + LIFT, turned.begin());
                for (int z = 0; z < LIFT; ++z)
                {
                    next[LIFT * column + z] += turned[z];
                }
            }
        }
        beliefs = std::move(next);
    }
    const auto parityBits = static_cast<std::ptrdiff_t>(LIFT * m_rows.size());
    return std::all_of(beliefs.begin(), beliefs.end() - parityBits, positive);
}

bool
Decoder::Succeeds(const std::vector<float>& ratios)
{
    const bool clean = *std::min_element(ratios.begin(), ratios.end()) > 0;
    if (clean || m_code == Waveform::UNCODED)
    {
        return clean;
    }
    if (m_code == Waveform::CONVOLUTIONAL)
    {
        itpp::vec soft(m_codedBits);
        std::copy(ratios.begin(), ratios.end(), soft._data());
        return m_viterbi.decode_tail(soft) == itpp::zeros_b(PACKET_BITS);
    }
    for (int first = 0; first < m_codedBits; first += WORD)
    {
        if (!DecodeWord(&ratios[first]))
        {
            return false;
        }
    }
    return true;
}

} // namespace samplelevel
