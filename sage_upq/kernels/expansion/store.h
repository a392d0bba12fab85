// Offsets with counts, and their moves under a reflection group.
#pragma once
#include "counts.h"

typedef std::vector<int64_t> Vector;

inline int64_t height_of(const Vector &x) {
    int64_t total = 0;
    for (int64_t entry : x) total += entry;
    return total;
}

struct Entry {
    size_t index;
    int64_t value;
};
typedef std::vector<Entry> Sparse;

inline Sparse nonzero(const Vector &x) {
    Sparse entries;
    for (size_t j = 0; j < x.size(); j++)
        if (x[j]) entries.push_back({j, x[j]});
    return entries;
}

// A list of offsets below 2^31, each with a count. Those that come through `at` are kept distinct by hashing.
class Store {
public:
    const size_t size;
    const Counts counts;
    std::vector<int32_t> offsets;
    std::vector<Limb> values;

    Store(size_t size, Counts counts, Meter &meter) : size(size), counts(counts), meter(meter) {}

    size_t length() const { return counts.limbs == 1 ? values.size() : values.size() / counts.limbs; }  // a division is slow
    Limb *value(size_t index) { return &values[index * counts.limbs]; }
    void read(size_t index, Vector &x) const { x.assign(&offsets[index * size], &offsets[index * size] + size); }

    // Append x with the count 0, and return its index.
    size_t append(const Vector &x) {
        if (values.size() == values.capacity()) {
            size_t room = length() * 3 / 2 + 64;
            meter.ask(room * (4 * size + 8 * counts.limbs + 32));
            offsets.reserve(room * size);
            values.reserve(room * counts.limbs);
        }
        for (int64_t entry : x) offsets.push_back(entry);
        for (size_t j = 0; j < counts.limbs; j++) values.push_back(0);
        return length() - 1;
    }

    // Return the index of x, which is appended if it is new.
    size_t at(const Vector &x) {
        if (2 * length() >= slots.size()) grow();
        size_t &slot = slot_of(x.data());
        if (!slot) slot = append(x) + 1;
        return slot - 1;
    }

    void add(const Vector &x, const Limb *count, int64_t times) { counts.add(value(at(x)), count, times); }

    void clear() {
        offsets.clear();
        values.clear();
        std::fill(slots.begin(), slots.end(), 0);
    }

    void swap(Store &other) {
        offsets.swap(other.offsets);
        values.swap(other.values);
        slots.swap(other.slots);
    }

private:
    Meter &meter;
    std::vector<size_t> slots;  // an index plus 1, or 0

    template <typename Entry>
    size_t &slot_of(const Entry *x) {
        uint64_t hash = 0;
        for (size_t j = 0; j < size; j++) hash = (hash + x[j]) * 0x9E3779B97F4A7C15;
        for (size_t mask = slots.size() - 1, place = hash >> 24 & mask;; place = (place + 1) & mask)
            if (!slots[place] || std::equal(x, x + size, &offsets[(slots[place] - 1) * size])) return slots[place];
    }

    void grow() {
        slots.assign(std::max<size_t>(64, 2 * slots.size()), 0);
        for (size_t index = 0; index < length(); index++) {
            slot_of(&offsets[index * size]) = index + 1;
            meter.count(size);
        }
    }
};

// Simple mirrors and the pairings of a base with them. The *labels* of an offset are the pairings of base + offset.
class Chamber {
public:
    const std::vector<Vector> roots, coroots;
    const Vector base;
    Vector heights;  // of the roots

    Chamber(const std::vector<Vector> &roots, const std::vector<Vector> &coroots, const Vector &base)
        : roots(roots), coroots(coroots), base(base) {
        for (const Vector &root : roots) {
            steps.push_back(nonzero(root));
            neighbours.push_back(nonzero(pairings(root)));
            heights.push_back(height_of(root));
        }
        for (const Vector &coroot : coroots) forms.push_back(nonzero(coroot));
    }

    Vector pairings(const Vector &x) const {
        Vector found(coroots.size());
        for (size_t i = 0; i < found.size(); i++)
            for (size_t j = 0; j < x.size(); j++) found[i] += coroots[i][j] * x[j];
        return found;
    }

    void label(const Vector &x, Vector &labels) const {
        labels = base;
        for (size_t i = 0; i < labels.size(); i++)
            for (Entry entry : forms[i]) labels[i] += entry.value * x[entry.index];
    }

    // Add a multiple of the i-th simple root.
    void shift(Vector &x, Vector &labels, size_t i, int64_t times) const {
        for (Entry entry : steps[i]) x[entry.index] += times * entry.value;
        for (Entry entry : neighbours[i]) labels[entry.index] += times * entry.value;
    }

    // Return the first label that the i-th reflection changes.
    size_t first_neighbour(size_t i) const { return neighbours[i][0].index; }

    // Make x dominant, which only raises it. Return the sign of the move, or 0 on a wall or past `room` in height.
    int fold(Vector &x, Vector &labels, int64_t room) const {
        int sign = 1;
        for (size_t i = 0; i < labels.size();) {
            if (labels[i] > 0) {
                i++;
                continue;
            }
            if (!labels[i] || (room += labels[i] * heights[i]) < 0) return 0;
            shift(x, labels, i, -labels[i]);
            sign = -sign;
            i = first_neighbour(i);
        }
        return sign;
    }

    // Add a multiple of a count to `store` at the dominant image of x, unless that is above `height`.
    void add_folded(Store &store, Vector &x, Vector &labels, const Limb *count, int64_t height, int64_t times = 1) const {
        const int64_t room = height - height_of(x);
        if (room < 0) return;
        label(x, labels);
        if (int sign = fold(x, labels, room)) store.add(x, count, sign * times);
    }

private:
    std::vector<Sparse> steps, neighbours, forms;
};
