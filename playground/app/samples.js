const ORDER_COUNT = 200_000;
const COUNTRIES = ['Denmark', 'Viet Nam', 'Brazil', 'Kenya', 'Canada', 'Japan', 'Portugal'];

/** Made-up orders, a few of them with an amount that is no number. */
function orders() {
  let state = 1;
  const draw = (bound) => (state = (state * 48_271) % 2_147_483_647) % bound;
  const lines = Array.from({ length: ORDER_COUNT }, (_, row) => [
    `C${10_000 + draw(40_000)}`,
    draw(5000) ? (draw(100_000) / 100).toFixed(2) : 'n/a',
    `(${200 + draw(700)}) 555-0${100 + draw(100)}`,
    COUNTRIES[draw(COUNTRIES.length)],
    new Date(Date.UTC(2025, 0, 1) + row * 97_000).toISOString(),
  ]);
  return new File([['customer,amount,phone,country,placed', ...lines].join('\n')], 'orders.csv');
}

const fetched = (name) => async () => new File([await (await fetch(`samples/${name}`)).blob()], name);

export const SAMPLES = {
  Orders: {
    file: orders,
    pipeline: `# Each customer's latest large order.
- type: CastColumns
  columnDataTypeMapper:
    amount: decimal(9,2)
- type: FilterRecords
  filterCondition: amount > 250
- type: ReplaceStringInColumnValue
  columnName: phone
  pattern: '[^0-9]'
  replacement: ''
- type: DropOldestDuplicates
  cols: [customer]
  orderByColumn: placed
- type: RenameColumns
  renameColumnMapper:
    placed: latest
`,
  },
  Flights: {
    file: fetched('flights-200k.arrow'),
    pipeline: `# Late flights, by the length of the route.
- type: FilterRecords
  filterCondition: delay > 15 AND distance >= 500
- type: GroupBy
  groupings: [distance]
  aggregations:
    - count(*) AS flights
    - max(delay) AS worst
- type: OrderBy
  by: [flights DESC, distance]
`,
  },
  Airports: {
    file: fetched('airports.csv'),
    pipeline: `# Each airport's time zone and country code.
- type: TimeZone
  latitudeCol: latitude
  longitudeCol: longitude
  columnOutputName: zone
- type: CountryToAlphaCode
  colName: country
- type: SelectColumns
  columnNames: [iata, zone, country, city]
`,
  },
  Earthquakes: {
    file: fetched('earthquakes.json'),
    pipeline: `# Nested GeoJSON, as a flat table.
- type: ExplodeColumn
  columnName: features
- type: SelectColumnsWithExpressions
  columnExpressions:
    - features.properties.mag AS magnitude
    - features.properties.place AS place
    - features.geometry.coordinates[2] AS depth
- type: OrderBy
  by: magnitude DESC
`,
  },
};

/** For a file of the user's, whose columns no sample's steps would fit. */
export const STARTER = `# Edit the steps; they run as you type.
- type: Distinct
`;
