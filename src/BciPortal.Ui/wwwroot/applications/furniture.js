// How the office's furniture looks. The robot's sensors see each piece as one box; the eye sees several.
const colours = {
  wall: '#dfe6e3', screen: '#7fa6b0', table: '#c79a62', desk: '#d3ac7a', shelf: '#9a6f47', cabinet: '#8d9aa5', sofa: '#b5655a', chair: '#4f6f8f', plant: '#b9774e',
};
const books = ['#3d6b8c', '#c9a13b', '#a34a3c', '#4f8a62', '#e6dfd0'];

export const colourOf = piece => (piece.kind === 'plant' ? '#4f9a5c' : colours[piece.kind] ?? colours.cabinet);

// Boxes from the floor up, in the order in which they are drawn.
export function partsOf(piece) {
  const { west, south, east, north, height, kind } = piece;
  const colour = colours[kind] ?? colours.cabinet;
  const box = (inset, low, high, shade = colour) => ({ west: west + inset, south: south + inset, east: east - inset, north: north - inset, low, high, colour: shade });
  switch (kind) {
    case 'wall':
      return [box(0, 0, 0.1, '#9aa7a6'), box(0, 0.1, height)];
    case 'table':
      return [box(0.04, 0, height - 0.05, '#8a6a45'), box(0, height - 0.05, height)];
    case 'desk':
      return [box(0.03, 0, height - 0.05, '#eef0ee'), box(0, height - 0.05, height), { ...box(0.32, height + 0.06, height + 0.42, '#2b3940'), ...(east - west > 1 ? { west: west + 0.55, east: east - 0.55 } : { south: south + 0.5, north: north - 0.5 }) }];
    case 'shelf':
      return [0, 1, 2, 3].flatMap(row => [box(0, row * 0.44, row * 0.44 + 0.08), { ...box(0.03, row * 0.44 + 0.08, row * 0.44 + 0.44), stripes: books, shift: row }]).concat(box(0, 1.76, height));
    case 'cabinet':
      return [0, 1, 2].flatMap(row => [box(0.01, row * 0.43, row * 0.43 + 0.03, '#5b6770'), box(0, row * 0.43 + 0.03, row * 0.43 + 0.43)]);
    case 'sofa':
      return [box(0, 0, height - 0.1), { ...box(0, height - 0.1, height + 0.3, '#a3574d'), north: south + 0.2 }];
    case 'chair':
      return [box(0, 0, height), { ...box(0, height, height + 0.42, '#456482'), south: north - 0.07 }];
    case 'plant':
      return [box(0.06, 0, height), box(0, height, 0.8, '#3f8450'), box(0.07, 0.8, 1.1, '#4f9a5c'), box(0.15, 1.1, 1.3, '#63ad6d')];
    default:
      return [box(0, 0, height)];
  }
}

// Flat things on the walls: windows, a door and a whiteboard.
export const hangings = ({ width, depth }) => [
  ...[0.5, 3.7].map(y => ({ from: [width, y], to: [width, y + 1], low: 1, high: 2.1, colour: '#a9d6ee' })),
  { from: [4.6, depth], to: [6.1, depth], low: 1.3, high: 2.1, colour: '#a9d6ee' },
  { from: [0, 0.5], to: [0, 1.45], low: 0, high: 2.05, colour: '#a9825a' },
  { from: [2.4, 0], to: [3.9, 0], low: 1.15, high: 1.95, colour: '#fbfcfc' },
];
