// The columns that the families of arrays, maps and structs share.
import * as edge from './edge-values.mjs';

const small = edge.between(-2, 4);
const word = edge.oneOf('a', 'b', 'ab', '', 'é', '7', 'Z');
const real = edge.oneOf(0, -0, NaN, 1.5, -1, Infinity);
const list = (generate, most) => edge.listOf(edge.orNull(generate), most);
const point = edge.structOf({ x: edge.orNull(small), y: edge.orNull(word) });

export const columns = {
  'a array<int>': list(small),
  'b array<int>': list(small, 3),
  'l array<bigint>': edge.listOf(edge.oneOf(1n, 2n, edge.bigint), 3),
  'w array<string>': list(word),
  'r array<double>': list(real),
  'c array<decimal(5,2)>': list(edge.oneOf('1.00', '-2.50', '3.00'), 3),
  'aa array<array<int>>': list(list(small, 2), 3),
  'ps array<struct<x:int,y:string>>': list(point, 3),
  'm map<string,int>': edge.mapOf(word, edge.orNull(small)),
  'n map<string,int>': edge.mapOf(word, edge.orNull(small)),
  'o map<int,string>': edge.mapOf(small, edge.orNull(word)),
  'p struct<x:int,y:string>': point,
  'q struct<x:int,y:string>': point,
  'i int': small,
  'j int': small,
  'd double': real,
  'k string': word,
};

/** Every name with every list of arguments. */
export const calls = (names, argumentLists) =>
  names.split(' ').flatMap((name) => argumentLists.map((args) => `${name}(${args})`));

/** One expression a line, or several with ` ; ` between them. */
export const lines = (text) => text.trim().split(/\s*\n\s*| ; /);
