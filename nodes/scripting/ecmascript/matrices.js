// Matrices. As in the standard, vectors are rows: a translation stands in the last row, and in the
// product of two matrices the left one acts first.

function sizeOf(matrix) {
    return Math.sqrt(matrix.length);
}

function makeMatrix(size, entryAt) {
    var matrix = [];
    for (var index = 0; index < size * size; ++index) {
        matrix[index] = entryAt(Math.floor(index / size), index % size);
    }
    return matrix;
}

function diagonal(entries) {
    return makeMatrix(entries.length, function (row, column) {
        return row === column ? entries[row] : 0;
    });
}

function transposed(matrix) {
    var size = sizeOf(matrix);
    return makeMatrix(size, function (row, column) {
        return matrix[column * size + row];
    });
}

function rowTimes(vector, matrix) {
    var size = vector.length;
    var result = [];
    for (var column = 0; column < size; ++column) {
        result[column] = 0;
        for (var row = 0; row < size; ++row) {
            result[column] += vector[row] * matrix[row * size + column];
        }
    }
    return result;
}

function product(left, right) {
    var size = sizeOf(left);
    var result = [];
    for (var first = 0; first < left.length; first += size) {
        result = result.concat(rowTimes(left.slice(first, first + size), right));
    }
    return result;
}

function cofactor(matrix, skippedRow, skippedColumn) {
    var size = sizeOf(matrix);
    var minor = makeMatrix(size - 1, function (row, column) {
        return matrix[(row + (row >= skippedRow)) * size + column + (column >= skippedColumn)];
    });
    return (skippedRow + skippedColumn) % 2 ? -determinant(minor) : determinant(minor);
}

function determinant(matrix) {
    if (matrix.length === 4) {
        return matrix[0] * matrix[3] - matrix[1] * matrix[2];
    }
    var sum = 0;
    for (var column = 0; column < sizeOf(matrix); ++column) {
        sum += matrix[column] * cofactor(matrix, 0, column);
    }
    return sum;
}

function inverted(matrix) {
    var divisor = determinant(matrix);
    return makeMatrix(sizeOf(matrix), function (row, column) {
        return cofactor(matrix, column, row) / divisor;
    });
}

function rotationMatrix(rotation) {
    return rotated(rotation, [1, 0, 0]).concat(rotated(rotation, [0, 1, 0]),
        rotated(rotation, [0, 0, 1]));
}

// Each row below is the quaternion times four times one of its components; the largest is taken.
function rotationOf(m) {
    var candidates = [
        [1 + m[0] - m[4] - m[8], m[1] + m[3], m[2] + m[6], m[5] - m[7]],
        [m[1] + m[3], 1 - m[0] + m[4] - m[8], m[5] + m[7], m[6] - m[2]],
        [m[2] + m[6], m[5] + m[7], 1 - m[0] - m[4] + m[8], m[1] - m[3]],
        [m[5] - m[7], m[6] - m[2], m[1] - m[3], 1 + m[0] + m[4] + m[8]]
    ];
    var best = candidates.reduce(function (most, next) {
        return dot(next, next) > dot(most, most) ? next : most;
    });
    return fromQuaternion(best[3] < 0 ? scaled(best, -1) : best);
}

// The rows of the result are the eigenvectors of a symmetric 3 x 3 matrix, by Jacobi's method.
function principalAxes(symmetric) {
    var axes = diagonal([1, 1, 1]);
    for (var sweep = 0; sweep < 24; ++sweep) {
        var p = sweep % 3;
        var q = (sweep + 1) % 3;
        if (Math.abs(symmetric[3 * p + q]) > 1e-12 * (symmetric[4 * p] + symmetric[4 * q])) {
            var angle = Math.atan(2 * symmetric[3 * p + q] / (symmetric[4 * p] - symmetric[4 * q])) / 2;
            var turn = diagonal([1, 1, 1]);
            turn[4 * p] = turn[4 * q] = Math.cos(angle);
            turn[3 * p + q] = Math.sin(angle);
            turn[3 * q + p] = -Math.sin(angle);
            symmetric = product(product(turn, symmetric), transposed(turn));
            axes = product(turn, axes);
        }
    }
    return axes;
}

// Splits a 3 x 3 matrix into a scale along some axes, and then a rotation.
function decomposed(linear) {
    var axes = principalAxes(product(linear, transposed(linear)));
    var turned = product(axes, linear);
    var sign = determinant(linear) < 0 ? -1 : 1;
    var scale = [0, 3, 6].map(function (first) {
        var row = turned.slice(first, first + 3);
        return sign * Math.sqrt(dot(row, row));
    });
    var unscale = diagonal(scale.map(function (factor) {
        return factor ? 1 / factor : 0;
    }));
    return {
        scale: scale,
        scaleOrientation: rotationOf(axes),
        rotation: rotationOf(product(transposed(axes), product(unscale, turned)))
    };
}

function numbersOr(value, fallback) {
    return value ? value._numbers.concat(fallback.slice(value._numbers.length)) : fallback;
}

// A rotation in the plane is given as an angle, or as the last component of a vector.
function planeRotation(value) {
    return [0, 0, 1, value && value._numbers ? value._numbers[value._numbers.length - 1] : value || 0];
}

function applyTo(vector, matrix, weight) {
    var given = vector._numbers;
    if (given.length === sizeOf(matrix)) {
        return vector._wrap(rowTimes(given, matrix));
    }
    var result = rowTimes(given.concat(weight), matrix);
    var last = result.pop();
    return vector._wrap(weight ? scaled(result, 1 / last) : result);
}

var matrixMethods = {
    inverse: function () {
        return this._wrap(inverted(this._numbers));
    },
    transpose: function () {
        return this._wrap(transposed(this._numbers));
    },
    determinant: function () {
        return determinant(this._numbers);
    },
    multLeft: function (other) {
        return this._wrap(product(other._numbers, this._numbers));
    },
    multRight: function (other) {
        return this._wrap(product(this._numbers, other._numbers));
    },
    multVecMatrix: function (vector) {
        return applyTo(vector, this._numbers, 1);
    },
    multMatrixVec: function (vector) {
        return applyTo(vector, transposed(this._numbers), 1);
    },
    multDirMatrix: function (vector) {
        return applyTo(vector, this._numbers, 0);
    },
    multMatrixDir: function (vector) {
        return applyTo(vector, transposed(this._numbers), 0);
    },
    // As a Transform node's fields. Any may be left out.
    setTransform: function (translation, rotation, scale, scaleOrientation, center) {
        var last = sizeOf(this._numbers) - 1;
        var turn = function (value) {
            return rotationMatrix(last === 2 ? planeRotation(value) : numbersOr(value, [0, 0, 1, 0]));
        };
        var axes = turn(scaleOrientation);
        var stretch = product(product(transposed(axes), diagonal(numbersOr(scale, [1, 1, 1]))), axes);
        var linear = product(stretch, turn(rotation));
        var middle = numbersOr(center, [0, 0, 0]);
        var offset = blend(blend(numbersOr(translation, [0, 0, 0]), 1, middle, 1), 1,
            rowTimes(middle, linear), -1);

        this._replace(makeMatrix(last + 1, function (row, column) {
            if (column === last) {
                return row === last ? 1 : 0;
            }
            return row === last ? offset[column] : linear[row * 3 + column];
        }));
    },
    // Sets those of its arguments that are given.
    getTransform: function (translation, rotation, scale, scaleOrientation) {
        var matrix = this._numbers;
        var last = sizeOf(matrix) - 1;
        var parts = decomposed(makeMatrix(3, function (row, column) {
            return row < last && column < last ? matrix[row * (last + 1) + column] : +(row === column);
        }));
        var give = function (target, numbers) {
            if (target) {
                target._replace(numbers.slice(0, target._numbers.length));
            }
        };
        var giveTurn = function (target, turn) {
            var angle = turn[2] * turn[3];
            give(target, last === 2 ? [Math.cos(angle), Math.sin(angle), angle] : turn);
        };
        give(translation, matrix.slice(last * (last + 1)));
        giveTurn(rotation, parts.rotation);
        give(scale, parts.scale);
        giveTurn(scaleOrientation, parts.scaleOrientation);
    }
};

['f', 'd'].forEach(function (precision) {
    define(defineRow('SFMatrix3' + precision, diagonal([1, 1, 1]), []).prototype, matrixMethods);
    define(defineRow('SFMatrix4' + precision, diagonal([1, 1, 1, 1]), []).prototype, matrixMethods);
});

// These take two indices, as in matrix[3][0].
function defineNestedMatrix(name, identity) {
    var size = sizeOf(identity);
    var Matrix = defineRow(name, identity, []);
    define(Matrix.prototype, matrixMethods);

    identity.slice(0, size).forEach(function (entry, row) {
        Object.defineProperty(Matrix.prototype, row, {
            set: undefined,
            get: function () {
                var matrix = this;
                var numbers = matrix._numbers.slice(row * size, (row + 1) * size);
                return setOwner(types['SFVec' + size + 'd'].wrap(numbers), {
                    _partChanged: function () {
                        matrix._numbers.splice.apply(matrix._numbers, [row * size, size].concat(numbers));
                    }
                });
            }
        });
    });
}

defineNestedMatrix('VrmlMatrix', diagonal([1, 1, 1, 1]));
defineNestedMatrix('X3DMatrix4', diagonal([1, 1, 1, 1]));
defineNestedMatrix('X3DMatrix3', diagonal([1, 1, 1]));
