type Address = number;

/** The exports of ./assembly, where each is documented. */
export interface Kernels {
  fillRandomWords(target: Address, blocks: number, keyAndCounter: Address): void;
  fillNormals(target: Address, blocks: number, keyAndCounter: Address): void;
  hartleyPairs: Transform;
  hartleyQuads: Transform;
  scaleQuads(quads: Address, factors: Address, count: number): void;
  addBlockAverages(
    target: Address,
    corner: Address,
    stride: number,
    columnEdges: Address,
    columns: number,
    rowEdges: Address,
    rows: number,
  ): void;
  gatherWindow: WindowKernel;
  scatterWindow: WindowKernel;
  addProduct: Product;
  subtractProduct: Product;
  gramMatrix(target: Address, weights: Address, rows: number, length: number): void;
  subtractRowProducts(
    target: Address,
    stride: number,
    left: Address,
    right: Address,
    rows: number,
    columns: number,
    length: number,
  ): void;
  subtractCombinations(
    target: Address,
    weights: Address,
    source: Address,
    rows: number,
    terms: number,
    length: number,
  ): void;
  eliminateColumn(
    matrix: Address,
    stride: number,
    size: number,
    k: number,
    panel: Address,
    width: number,
    column: number,
    diagonal: Address,
  ): void;
  solveLower: TriangularSolve;
  solveLowerTransposed: TriangularSolve;
  evaluateRow(
    target: Address,
    kernel: Address,
    x: number,
    y: number,
    dx: number,
    count: number,
  ): void;
  evaluatePoints(
    target: Address,
    step: number,
    kernel: Address,
    points: Address,
    count: number,
    x: number,
    y: number,
  ): void;
  sumOverPoints(
    target: Address,
    weights: Address,
    kernel: Address,
    points: Address,
    count: number,
    x: number,
    y: number,
  ): void;
  averageAround(kernel: Address, spread: Address, x: number, y: number): number;
  mendNearField(
    table: Address,
    stride: number,
    kernel: Address,
    spread: Address,
    x: number,
    y: number,
    columns: number,
    rows: number,
  ): void;
  convolve(target: Address, source: Address, count: number, stride: number, weights: Address): void;
  factorise(
    plan: Address,
    fronts: number,
    factor: Address,
    conductances: Address,
    values: Address,
    local: Address,
  ): void;
  forwardSubstitute: Substitution;
  backSubstitute: Substitution;
  setResistivities(target: Address, log10T: Address, nx: number, ny: number): number;
  assembleConductances(
    faces: Address,
    resistivities: Address,
    widths: Address,
    heights: Address,
    nx: number,
    ny: number,
  ): void;
  balanceCells(
    flows: Address,
    gains: Address,
    totals: Address,
    conductances: Address,
    heads: Address,
    corrections: Address,
    sources: Address,
    nx: number,
    ny: number,
    tolerance: number,
  ): void;
}

type Substitution = (
  plan: Address,
  fronts: number,
  factor: Address,
  values: Address,
  local: Address,
) => void;

type Transform = (
  data: Address,
  width: number,
  height: number,
  columns: number,
  rowTwiddles: Address,
  columnTwiddles: Address,
  scratch: Address,
) => void;

export type WindowKernel = (
  quad: Address,
  corner: Address,
  stride: number,
  weights: Address,
  width: number,
) => void;

type Product = (
  target: Address,
  matrix: Address,
  stride: number,
  rows: number,
  quads: Address,
  length: number,
) => void;

type TriangularSolve = (matrix: Address, stride: number, size: number, quads: Address) => void;
