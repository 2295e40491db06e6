/** GeoJSON with a square for each name, from west to east. The rings run anticlockwise, as the standard has them. */
export function squares(names, scale = 1) {
  const features = names.map((name, at) => {
    const corners = [
      [10, 50],
      [11, 50],
      [11, 51],
      [10, 51],
      [10, 50],
    ];
    const coordinates = [corners.map(([x, y]) => [(x + at) * scale, y * scale])];
    const properties = { name, code: `C${at}`, contact: 'private@example.invalid' };
    return { type: 'Feature', properties, geometry: { type: 'Polygon', coordinates } };
  });
  return { type: 'FeatureCollection', features };
}
