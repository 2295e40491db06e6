type NumberArray = Int32Array | Float64Array;

function emptyLike<Numbers extends NumberArray>(model: Numbers, length: number): Numbers {
  return new (model.constructor as new (length: number) => Numbers)(length);
}

/** Grows an array on demand: the array itself if it holds `length` numbers, else a larger copy padded with `filler`. */
export function withRoom<Numbers extends NumberArray>(numbers: Numbers, length: number, filler = 0): Numbers {
  if (numbers.length >= length) return numbers;
  const larger = emptyLike(numbers, Math.max(length, numbers.length * 2));
  larger.set(numbers);
  larger.fill(filler, numbers.length);
  return larger;
}

export function concatenated<Numbers extends NumberArray>(parts: readonly Numbers[]): Numbers {
  if (parts.length === 1) return parts[0];
  const whole = emptyLike(
    parts[0],
    parts.reduce((length, part) => length + part.length, 0),
  );
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** The numbers at those indexes, in that order. */
export function picked<Numbers extends NumberArray>(numbers: Numbers, indexes: ArrayLike<number>): Numbers {
  const selection = emptyLike(numbers, indexes.length);
  for (let at = 0; at < indexes.length; at++) selection[at] = numbers[indexes[at]];
  return selection;
}
