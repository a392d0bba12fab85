// Series that are symmetric under some mirrors, kept as the multiplicities of their types.
#pragma once
#include <map>

#include "store.h"

// The points y + a, y + 2a, ... for one of the vectors a, each folded into the closed chamber of mirrors that permute them.
//
// A fold moves the whole line, so the next point is this one plus the image of a. The height of the folded point is the
// greatest of all its images', and so is each coordinate. These are convex along the line: once past a bound, they stay so.
class FoldedLine {
public:
    Vector point;
    size_t direction;  // the index of the image of a
    int sign;          // that of the reflections so far
    int64_t room;      // by how much the line may still rise in height

    FoldedLine(const std::vector<Vector> &vectors, const Chamber &levi) : vectors(vectors), levi(levi) {
        std::map<Vector, size_t> indices;
        for (size_t a = 0; a < vectors.size(); a++) {
            indices[vectors[a]] = a;
            speeds.push_back(levi.pairings(vectors[a]));
            heights.push_back(height_of(vectors[a]));
        }
        images.resize(vectors.size());
        for (size_t a = 0; a < vectors.size(); a++)
            for (size_t i = 0; i < levi.roots.size(); i++) {
                Vector image = vectors[a], ignored = speeds[a];
                levi.shift(image, ignored, i, -speeds[a][i]);
                images[a].push_back(speeds[a][i] ? indices.at(image) : a);
            }
    }

    // Start at the dominant y, along the vector with the index a. The line may rise by `room` in height.
    void start(const Vector &y, const Vector &y_labels, size_t a, int64_t room) {
        point = y;
        labels = y_labels;
        sign = 1;
        direction = a;
        this->room = room;
    }

    bool fits(size_t a, int64_t room) const { return heights[a] <= room; }
    bool has_room() const { return fits(direction, room); }

    // Go on to the next point that is off the walls, unless that is too high. Return the number of steps, or 0.
    int64_t to_next_type() {
        for (int64_t steps = 1; advance(); steps++)
            if (std::find(labels.begin(), labels.end(), 0) == labels.end()) return steps;
        return 0;
    }

private:
    const std::vector<Vector> &vectors;
    const Chamber &levi;
    std::vector<Vector> speeds;               // the labels of each vector
    std::vector<std::vector<size_t>> images;  // the index of each vector's image in each mirror
    Vector heights, labels;

    bool advance() {
        if ((room -= heights[direction]) < 0) return false;
        const int64_t *step = vectors[direction].data(), *speed = speeds[direction].data();
        for (size_t j = 0; j < point.size(); j++) point[j] += step[j];
        for (size_t i = 0; i < labels.size(); i++) labels[i] += speed[i];
        for (size_t i = 0; i < labels.size();) {
            if (labels[i] >= 0) {
                i++;
                continue;
            }
            if ((room += labels[i] * levi.heights[i]) < 0) return false;
            levi.shift(point, labels, i, -labels[i]);
            direction = images[direction][i];
            sign = -sign;
            i = levi.first_neighbour(i);
        }
        return true;
    }
};

// The types of one height that lines have reached, and the lines that go on from them.
class Level {
public:
    Store types;
    Vector degrees;  // the value of the form g on each type

    Level(size_t size, Counts counts, Meter &meter) : types(size, counts, meter), meter(meter) {}

    // Return the index of a type, which is appended if it is new.
    size_t at(const Vector &x, int64_t degree) {
        const size_t index = types.at(x);
        if (index == degrees.size()) {
            degrees.push_back(degree);
            last_arrival.push_back(NONE);
        }
        return index;
    }

    // Note that a line with this count goes on from a type, along the vector with the index `direction`.
    void arrive(size_t index, size_t direction, const Limb *count, int sign) {
        const size_t limbs = types.counts.limbs;
        if (arrivals.size() == arrivals.capacity()) meter.ask(2 * arrivals.size() * (sizeof(Arrival) + 8 * limbs));
        arrivals.push_back({last_arrival[index], uint32_t(direction), sign});
        last_arrival[index] = arrivals.size() - 1;
        for (size_t j = 0; j < limbs; j++) arrival_counts.push_back(count[j]);
    }

    // Call `visit` with the direction, the count and the sign of each line that goes on from a type.
    template <typename Visitor>
    void for_each_arrival(size_t index, Visitor visit) const {
        for (size_t k = last_arrival[index]; k != NONE; k = arrivals[k].previous)
            visit(arrivals[k].direction, &arrival_counts[k * types.counts.limbs], arrivals[k].sign);
    }

    // Forget everything, but keep the memory.
    void clear() {
        types.clear();
        degrees.clear();
        last_arrival.clear();
        arrivals.clear();
        arrival_counts.clear();
    }

private:
    static constexpr size_t NONE = SIZE_MAX;
    struct Arrival {
        size_t previous;  // at the same type
        uint32_t direction;
        int sign;
    };
    Meter &meter;
    std::vector<size_t> last_arrival;
    std::vector<Arrival> arrivals;
    std::vector<Limb> arrival_counts;
};

// The levels above the one in hand, by height. Most are small, so a finished one gives its memory to the next.
class PendingLevels {
public:
    PendingLevels(size_t size, Counts counts, Meter &meter) : size(size), counts(counts), meter(meter) {}

    bool empty() const { return levels.empty(); }
    std::pair<const int64_t, Level> &lowest() { return *levels.begin(); }

    void drop_lowest() {
        spare = levels.extract(levels.begin());
        spare.mapped().clear();
    }

    Level &at(int64_t height) {
        const auto place = levels.lower_bound(height);
        if (place != levels.end() && place->first == height) return place->second;
        if (spare.empty()) return levels.try_emplace(place, height, size, counts, meter)->second;
        spare.key() = height;
        return levels.insert(place, std::move(spare))->second;
    }

private:
    const size_t size;
    const Counts counts;
    Meter &meter;
    std::map<int64_t, Level> levels;
    std::map<int64_t, Level>::node_type spare;
};

// Fill `result` with the values of the sum at the dominant offsets below `height` and `ceiling`.
//
// The mirrors of `levi` permute the vectors, and `degrees` are the values on the vectors of a positive form g that
// they fix. By Newton's identity and Klimyk's rule, g(x) n(x) is the sum of sign * g(a) n(y) over the types y, the
// vectors a and the j >= 1 for which y + j a folds to x. The types are then folded into the whole `chamber`.
//
// Lines that meet at a type with one direction go on together. So each type takes one step for each vector, carrying
// its own count and those of the lines that reached it. Every step rises, so the types are done in order of height.
inline void recurse(const std::vector<Vector> &vectors, const Vector &degrees, const Chamber &levi, const Chamber &chamber,
                    const Vector &ceiling, int64_t height, Store &result, Meter &meter) {
    const size_t size = result.size;
    const Counts counts = result.counts;
    auto admits = [&](const Vector &x) { return std::equal(x.begin(), x.end(), ceiling.begin(), std::less_equal<int64_t>()); };
    PendingLevels pending(size, counts, meter);

    Vector y(size), labels;
    levi.label(y, labels);
    const int first_sign = levi.fold(y, labels, height);
    if (!first_sign || !admits(y)) return;
    std::vector<Limb> one(counts.limbs);
    one[0] = 1;
    Level &first = pending.at(height_of(y));
    counts.add(first.types.value(first.at(y, 0)), one.data(), first_sign);

    FoldedLine line(vectors, levi);
    std::vector<Limb> carried(vectors.size() * counts.limbs);
    for (; !pending.empty(); pending.drop_lowest()) {
        const int64_t room = height - pending.lowest().first;
        Level &level = pending.lowest().second;
        meter.done = double(height - room) / (height + 1);
        for (size_t index = 0; index < level.types.length(); index++) {
            const int64_t degree = level.degrees[index];
            auto go_on = [&](size_t a, const Limb *total, int sign) {
                line.start(y, labels, a, room);
                const int64_t steps = line.to_next_type();
                meter.count(size + labels.size());
                if (!steps || !admits(line.point)) return;
                Level &above = pending.at(height - line.room);
                const size_t target = above.at(line.point, degree + steps * degrees[a]);
                counts.add(above.types.value(target), total, sign * line.sign * degrees[a]);
                if (line.has_room()) above.arrive(target, line.direction, total, sign * line.sign);
            };
            level.types.read(index, y);
            levi.label(y, labels);
            Limb *count = level.types.value(index);
            if (counts.is_zero(count)) {  // no line starts here, so those that pass have none to join
                level.for_each_arrival(index, go_on);
                continue;
            }
            if (degree) counts.divide(count, degree);
            for (size_t a = 0; a < vectors.size(); a++) std::copy_n(count, counts.limbs, &carried[a * counts.limbs]);
            level.for_each_arrival(index, [&](size_t a, const Limb *total, int sign) {
                counts.add(&carried[a * counts.limbs], total, sign);
            });
            for (size_t a = 0; a < vectors.size(); a++)
                if (line.fits(a, room) && !counts.is_zero(&carried[a * counts.limbs])) go_on(a, &carried[a * counts.limbs], 1);
            meter.count(vectors.size());
            chamber.add_folded(result, y, labels, count, height);
        }
    }
}

// Fill `result` with the product of two lists, each term folded into `chamber`: Klimyk's rule.
// The counts of the `others` fit in one limb.
inline void fold_all(Store &weights, Store &others, const Chamber &chamber, int64_t height, Store &result, Meter &meter) {
    Vector x, y, labels;
    for (size_t other = 0; other < others.length(); other++) {
        others.read(other, y);
        for (size_t index = 0; index < weights.length(); index++) {
            weights.read(index, x);
            for (size_t j = 0; j < x.size(); j++) x[j] += y[j];
            chamber.add_folded(result, x, labels, weights.value(index), height, int64_t(*others.value(other)));
            meter.count(x.size() + labels.size());
        }
        meter.done = (other + 1.0) / others.length();
    }
}
