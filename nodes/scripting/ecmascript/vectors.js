// Vectors, colours and rotations.

function dot(first, second) {
    var sum = 0;
    for (var index = 0; index < first.length; ++index) {
        sum += first[index] * second[index];
    }
    return sum;
}

function cross(a, b) {
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

// first * firstWeight + second * secondWeight
function blend(first, firstWeight, second, secondWeight) {
    var result = [];
    for (var index = 0; index < first.length; ++index) {
        result[index] = first[index] * firstWeight + second[index] * secondWeight;
    }
    return result;
}

function scaled(numbers, factor) {
    var result = [];
    for (var index = 0; index < numbers.length; ++index) {
        result[index] = numbers[index] * factor;
    }
    return result;
}

// A vector of length 0 stays as it is.
function normalized(numbers) {
    return scaled(numbers, 1 / (Math.sqrt(dot(numbers, numbers)) || 1));
}

function byComponents(combine) {
    return function (other) {
        return this._wrap(this._numbers.map(function (number, index) {
            return combine(number, other && other._numbers ? other._numbers[index] : other);
        }));
    };
}

var vectorMethods = {
    add: function (other) {
        return this._wrap(blend(this._numbers, 1, other._numbers, 1));
    },
    subtract: function (other) {
        return this._wrap(blend(this._numbers, 1, other._numbers, -1));
    },
    multiply: function (factor) {
        return factor && factor._numbers ? this.multVec(factor) :
            this._wrap(scaled(this._numbers, factor));
    },
    multVec: byComponents(function (number, factor) {
        return number * factor;
    }),
    divide: byComponents(function (number, divisor) {
        return number / divisor;
    }),
    negate: byComponents(function (number) {
        return 0 - number;
    }),
    abs: byComponents(Math.abs),
    min: byComponents(Math.min),
    max: byComponents(Math.max),
    dot: function (other) {
        return dot(this._numbers, other._numbers);
    },
    length: function () {
        return Math.sqrt(dot(this._numbers, this._numbers));
    },
    distance: function (other) {
        return this.subtract(other).length();
    },
    normalize: function () {
        return this._wrap(normalized(this._numbers));
    },
    lerp: function (other, share) {
        return this._wrap(blend(this._numbers, 1 - share, other._numbers, share));
    }
};
vectorMethods.divVec = vectorMethods.divide;

['f', 'd'].forEach(function (precision) {
    [2, 3, 4].forEach(function (size) {
        var Vector = defineRow('SFVec' + size + precision, [0, 0, 0, 0].slice(0, size),
            ['x', 'y', 'z', 'w'].slice(0, size));
        define(Vector.prototype, vectorMethods);
    });
    define(global['SFVec3' + precision].prototype, {
        cross: function (other) {
            return this._wrap(cross(this._numbers, other._numbers));
        }
    });
});

// The hue is in degrees.
var colorMethods = {
    getHSV: function () {
        var value = Math.max(this.r, this.g, this.b);
        var range = value - Math.min(this.r, this.g, this.b);
        var sector = value === this.r ? (this.g - this.b) / range + 6 :
            value === this.g ? (this.b - this.r) / range + 2 : (this.r - this.g) / range + 4;
        return [range > 0 ? (sector % 6) * 60 : 0, value > 0 ? range / value : 0, value];
    },
    setHSV: function (hue, saturation, value) {
        this._replace([5, 3, 1].map(function (offset) {
            var sector = (((offset + hue / 60) % 6) + 6) % 6;
            return value * (1 - saturation * Math.max(0, Math.min(sector, 4 - sector, 1)));
        }).concat(this._numbers.slice(3)));
    },
    lerp: vectorMethods.lerp
};
define(defineRow('SFColor', [0, 0, 0], ['r', 'g', 'b']).prototype, colorMethods);
define(defineRow('SFColorRGBA', [0, 0, 0, 0], ['r', 'g', 'b', 'a']).prototype, colorMethods);

// Quaternions are [x, y, z, w].

function toQuaternion(rotation) {
    var axis = normalized(rotation.slice(0, 3));
    var half = dot(axis, axis) > 0 ? rotation[3] / 2 : 0;
    return scaled(axis, Math.sin(half)).concat(Math.cos(half));
}

function fromQuaternion(quaternion) {
    var axis = quaternion.slice(0, 3);
    var sine = Math.sqrt(dot(axis, axis));
    return sine > 1e-12 ? scaled(axis, 1 / sine).concat(2 * Math.atan2(sine, quaternion[3])) :
        [0, 0, 1, 0];
}

function rotated(rotation, vector) {
    var quaternion = toQuaternion(rotation);
    var twice = scaled(cross(quaternion, vector), 2);
    return blend(blend(vector, 1, twice, quaternion[3]), 1, cross(quaternion, twice), 1);
}

// The shortest turn from one direction to another.
function rotationBetween(from, to) {
    var axis = cross(from, to);
    var angle = Math.atan2(Math.sqrt(dot(axis, axis)), dot(from, to));
    if (angle === 0) {
        return [0, 0, 1, 0];
    }
    if (Math.PI - angle < 1e-9) {
        axis = cross(from, Math.abs(from[0]) < Math.abs(from[1]) ? [1, 0, 0] : [0, 1, 0]);
    }
    return normalized(axis).concat(angle);
}

var SFRotation = defineRow('SFRotation', [0, 0, 1, 0], ['x', 'y', 'z', 'angle'], function (given) {
    if (given.length !== 2) {
        return null;
    }
    var first = types.SFVec3f.convert(given[0])._numbers;
    return given[1] && given[1]._numbers ? rotationBetween(first, given[1]._numbers) :
        first.concat(Number(given[1]));
});

define(SFRotation.prototype, {
    getAxis: function () {
        return types.SFVec3f.wrap(this._numbers.slice(0, 3));
    },
    setAxis: function (axis) {
        this._replace(types.SFVec3f.convert(axis)._numbers.concat(this.angle));
    },
    inverse: function () {
        return this._wrap(scaled(this._numbers.slice(0, 3), -1).concat(this.angle));
    },
    // This rotation first, and then the other.
    multiply: function (other) {
        var first = toQuaternion(this._numbers);
        var second = toQuaternion(other._numbers);
        var axis = blend(cross(second, first), 1, blend(first, second[3], second, first[3]), 1);
        return this._wrap(fromQuaternion(axis.concat(2 * first[3] * second[3] - dot(first, second))));
    },
    multVec: function (vector) {
        return vector._wrap(rotated(this._numbers, vector._numbers));
    },
    slerp: function (other, share) {
        var from = toQuaternion(this._numbers);
        var to = toQuaternion(other._numbers);
        var sign = dot(from, to) < 0 ? -1 : 1;
        var angle = Math.acos(Math.min(sign * dot(from, to), 1));
        var weigh = angle > 1e-6 ? Math.sin : same;
        angle = angle || 1e-6;
        return this._wrap(fromQuaternion(
            blend(from, weigh((1 - share) * angle), to, sign * weigh(share * angle))));
    }
});
