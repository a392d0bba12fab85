// The expansion, weight by weight, of the product of 1/(1 - e^a) over some vectors.
#pragma once
#include <numeric>

#include "box.h"

// A power series, as sorted weights with their counts, cut at a height and at a ceiling on each coordinate.
//
// A weight is its height followed by its coordinates, packed into a few words so that words add like weights.
// Above each field is a guard bit, which a subtraction from the limit clears if the field is past it.
class Series {
public:
    Series(const Vector &ceiling, int64_t height, Counts counts, Meter &meter)
        : ceiling(ceiling), height(height), counts(counts), meter(meter) {
        while (height >> (bits - 1)) bits++;
        words = ceiling.size() / (64 / bits) + 1;
        guards = packed(Vector(ceiling.size(), int64_t(1) << (bits - 1)), int64_t(1) << (bits - 1));
        limits = packed(ceiling, height);
        for (size_t word = 0; word < words; word++) limits[word] += guards[word];
    }

    size_t length() const { return values.size() / counts.limbs; }
    const Limb *value(size_t index) const { return &values[index * counts.limbs]; }

    void read(size_t index, Vector &x) const {
        x.resize(ceiling.size());
        for (size_t word = 0, field = 0; word < words; word++) {
            Limb rest = keys[index * words + word];
            for (size_t used = bits; used <= 64 && field <= x.size(); used += bits, field++, rest <<= bits)
                if (field) x[field - 1] = rest >> (64 - bits);
        }
    }

    // Become the sum of the terms of `store` that are within the cut.
    void assign(Store &store) {
        std::vector<Limb> unsorted;
        std::vector<std::pair<Limb, size_t>> order;  // by the first word, which mostly decides
        Vector x;
        meter.flush(store.length() * (16 * words + 8 * counts.limbs + 16));
        unsorted.resize(store.length() * words);
        for (size_t index = 0; index < store.length(); index++) {
            store.read(index, x);
            if (counts.is_zero(store.value(index)) || !admits(x)) continue;
            pack(x, height_of(x), &unsorted[index * words]);
            order.push_back({unsorted[index * words], index});
        }
        std::sort(order.begin(), order.end(), [&](auto a, auto b) {
            meter.count(1);
            return a.first != b.first ? a.first < b.first : compare(&unsorted[a.second * words], &unsorted[b.second * words]) < 0;
        });
        keys.clear();
        values.clear();
        for (auto term : order) {
            if (length() && !compare(&keys[keys.size() - words], &unsorted[term.second * words])) {
                counts.add(&values[values.size() - counts.limbs], store.value(term.second));
                continue;
            }
            keys.insert(keys.end(), &unsorted[term.second * words], &unsorted[term.second * words] + words);
            values.insert(values.end(), store.value(term.second), store.value(term.second) + counts.limbs);
        }
    }

    // Divide by 1 - e^vector. The usual case gets loops of constant length.
    void divide(const Vector &vector) {
        if (!admits(vector)) return;
        std::vector<Limb> step = packed(vector, height_of(vector));
        if (words == 1 && counts.limbs == 1) merge<1>(step);
        else merge<0>(step);
    }

    bool admits(const Vector &x) const {
        return height_of(x) <= height && std::equal(x.begin(), x.end(), ceiling.begin(), std::less_equal<int64_t>());
    }

private:
    static constexpr size_t TERMS_PER_COUNT = 1024;  // a merge is too tight a loop to tell the meter of each term

    const Vector ceiling;
    const int64_t height;
    const Counts counts;
    Meter &meter;
    size_t bits = 2, words;
    std::vector<Limb> guards, limits, keys, values, new_keys, new_values;

    void pack(const Vector &x, int64_t first, Limb *key) const {
        for (size_t word = 0, field = 0; word < words; word++) {
            key[word] = 0;
            for (size_t used = bits; used <= 64 && field <= x.size(); used += bits, field++)
                key[word] |= Limb(field ? x[field - 1] : first) << (64 - used);
        }
    }

    std::vector<Limb> packed(const Vector &x, int64_t first) const {
        std::vector<Limb> key(words);
        pack(x, first, key.data());
        return key;
    }

    int compare(const Limb *x, const Limb *y, size_t length = 0) const {
        for (size_t word = 0; word < (length ? length : words); word++)
            if (x[word] != y[word]) return x[word] < y[word] ? -1 : 1;
        return 0;
    }

    // The new series is the old one plus itself, shifted by `step`. So merge those two.
    template <size_t ONE>
    void merge(const std::vector<Limb> &step) {
        const size_t words = ONE ? 1 : this->words, old_length = length();
        const Counts counts{ONE ? 1 : this->counts.limbs};
        std::vector<Limb> shifted(words);
        size_t old = 0, behind = 0, made = 0;
        new_keys.clear();
        new_values.clear();
        for (;; made++) {
            bool can_shift = false;
            while (behind < made && !can_shift) {
                can_shift = true;
                for (size_t word = 0; word < words; word++) {
                    shifted[word] = new_keys[behind * words + word] + step[word];
                    can_shift &= ((limits[word] - shifted[word]) & guards[word]) == guards[word];
                }
                behind += !can_shift;
            }
            if (old == old_length && !can_shift) break;
            int order = !can_shift ? -1 : old == old_length ? 1 : compare(&keys[old * words], shifted.data(), words);
            if (new_values.size() == new_values.capacity()) make_room(std::max(made, old_length) * 3 / 2 + 16);
            for (size_t word = 0; word < words; word++) new_keys.push_back(order <= 0 ? keys[old * words + word] : shifted[word]);
            for (size_t j = 0; j < counts.limbs; j++) new_values.push_back(order <= 0 ? values[old * counts.limbs + j] : 0);
            if (order >= 0) counts.add(&new_values[made * counts.limbs], &new_values[behind++ * counts.limbs]);
            old += order <= 0;
            if (made % TERMS_PER_COUNT == 0) meter.count(TERMS_PER_COUNT * (words + counts.limbs));
        }
        keys.swap(new_keys);
        values.swap(new_values);
    }

    void make_room(size_t terms) {
        meter.flush(8 * terms * (words + counts.limbs) * 3 / 2);  // the old series is there too
        new_keys.reserve(terms * words);
        new_values.reserve(terms * counts.limbs);
    }
};

// A series goes on in a box once it has one in this many of the box's points. A step there is some 15 times faster.
constexpr size_t POINTS_PER_TERM = 24;
// The box may stay emptier than the list would, so its memory is kept to half a gigabyte.
constexpr size_t MOST_POINTS = 1 << 26;

// Divide a series by the first `left` vectors in a box, and fold it.
inline void finish_in_box(const Series &series, const std::vector<Vector> &vectors, size_t left, const Chamber &chamber,
                          const Vector &ceiling, int64_t height, Store &result, Meter &meter) {
    Box box(ceiling, meter);
    Vector x;
    for (size_t index = 0; index < series.length(); index++) {
        series.read(index, x);
        box.set(x, *series.value(index));
        meter.count(x.size());
    }
    while (left--) {
        if (series.admits(vectors[left])) box.divide(vectors[left]);
        meter.done = 1 - (left + 1.0) / (vectors.size() + 1);
    }
    box.fold(chamber, height, result);
}

// Fill `result` with the dominant offsets up to `height` and the values of the sum there, which are right below `ceiling`.
// The series starts as `numerator`.
inline void expand(const std::vector<Vector> &vectors, Store &numerator, const Chamber &chamber, const Vector &ceiling,
                   int64_t height, Store &result, Meter &meter) {
    Series series(ceiling, height, result.counts, meter);
    Vector x(result.size), labels;
    series.assign(numerator);
    for (size_t left = vectors.size(); left--;) {
        const size_t most = std::min(POINTS_PER_TERM * series.length(), MOST_POINTS);
        if (result.counts.limbs == 1 && Box::volume(ceiling, most) <= most)
            return finish_in_box(series, vectors, left + 1, chamber, ceiling, height, result, meter);
        series.divide(vectors[left]);
        meter.done = 1 - (left + 1.0) / (vectors.size() + 1);
    }
    for (size_t index = 0; index < series.length(); index++) {
        series.read(index, x);
        chamber.add_folded(result, x, labels, series.value(index), height);
        meter.count(x.size() + labels.size());
    }
}

// Leave in `terms` the part of the series that starts as `terms` whose first `fixed` coordinates are at `ceiling`.
// Each vector must begin at one of those.
//
// Once the vectors that begin at a coordinate are done, that coordinate must be at the ceiling. So the number
// of times that the last of them is taken is known, and the series loses a dimension.
inline void eliminate(std::vector<Vector> vectors, const Vector &ceiling, size_t fixed, Store &terms, Meter &meter) {
    Series series(ceiling, height_of(ceiling), terms.counts, meter);
    auto begin = [](const Vector &x) { return std::find_if(x.begin(), x.end(), [](int64_t entry) { return entry; }) - x.begin(); };
    std::stable_sort(vectors.begin(), vectors.end(), [](auto &a, auto &b) { return height_of(a) > height_of(b); });
    Vector x;
    for (size_t j = 0; j < fixed; j++) {
        series.assign(terms);
        const Vector *last = nullptr;
        for (const Vector &vector : vectors) {
            if (size_t(begin(vector)) != j || !series.admits(vector)) continue;
            if (last) series.divide(*last);
            last = &vector;
            meter.done += 1.0 / vectors.size();
        }
        Store next(terms.size, terms.counts, meter);
        for (size_t index = 0; index < series.length(); index++) {
            series.read(index, x);
            int64_t times = last ? (ceiling[j] - x[j]) / (*last)[j] : 0;
            for (size_t i = j; times && i < x.size(); i++) x[i] += times * (*last)[i];
            if (x[j] == ceiling[j] && series.admits(x)) next.add(x, series.value(index), 1);
            meter.count(x.size());
        }
        terms.swap(next);
    }
}
