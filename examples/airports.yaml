# The northernmost airport of each town in two small states, merged into those that we know.
# The input is airports.csv of the vega-datasets package.
- type: MapToDestinationSchema
  destinationSchema: code STRING, town STRING, latitude DOUBLE
  addNewColumns: false
  transforms:
    columnDetails:
      - { outputField: code, inputAliases: [iata] }
      - { outputField: town, expression: "concat(city, ', ', state)" }
- type: CastColumns
  columnDataTypeMapper: { latitude: 'decimal(5,2)' }
- type: FilterRecords
  filterCondition: town LIKE ANY ('%, DE', '%, RI')
- type: GenerateMd5Column
  colName: key
  colList: [town]
- type: DropOldestDuplicates
  cols: [key]
  orderByColumn: latitude
- type: MergeIntoTarget
  target: known
  joinCols: [code]
  addNewColumns: true
