import { json } from '../support/repository.js';

/** A lending library's loan record, which uses every construct of the language. */
export const LOAN = json({
  $version: '2.3.0',
  $title: 'Loan',
  $oky: {
    $ref: '&Stamped',
    'code|@ ~$Code~|Loan code': 'LN-0001',
    'state|@ ($STATE)': 'OPEN',
    'renewals|(0..5)': 1,
    'floor|(1,2,3)': 2,
    "shelf|('A'..'M')": 'C',
    'fine|? (>=0)': 1.5,
    'language|% {2,2}': 'en',
    'edition|$str': '1.0',
    'member|@': {
      $ref: '&Person',
      $remove: ['birthday'],
      'name|$amend {2,40}': 'Ada',
      'phone|$override @': '555-0100',
      guardian: 'Bo',
      age: 30,
      '$requiredIf age(<16)': ['guardian'],
    },
    'clerk|$ref': '&Person',
    'witnesses|$ref [0,2]': ['&Person'],
    'tags|[1,4] -> {2,12} !': ['new'],
    'notes|[~^[a-z]{2}$~:3] -> {1,200}': { en: 'Worn' },
    'books|@ [1,10] !': [
      {
        'isbn|@ #': '9780000000002',
        'copy|@': 1,
        'price|@ (>0)': 9.5,
        'due|~$Date~': '2025-01-31',
        "$requiredIf parent.state('LATE')": ['due'],
      },
    ],
    'value|(%ValueAddsUp)': 9.5,
    'deposit|$oneOf $obj': [
      { "kind|@ ('cash')": 'cash', 'amount|@ (1..100)': 20 },
      { "kind|@ ('card')": 'card', 'last|@ {4,4}': '1234' },
    ],
    email: 'a@example.org',
    postal: '1 Elm Row',
    $mutuallyExclusive: ['email', 'postal'],
    '$appliedIf state': {
      "('RETURNED')": { 'returnedOn|@ ~$Date~': '2025-02-01', 'damage|(0..3)': 0 },
      "('LATE')": { 'fine|$amend @': 2.5 },
      $else: { reminder: true },
    },
    '$field bulky': '%IsBulky',
    '$appliedIf bulky(true)': { 'crate|@ {1,8}': 'K1' },
  },
  $defs: {
    Stamped: { 'createdAt|@ ~$DateTime~': '2025-01-01T09:00:00Z', 'branch|{1,30}': 'Main' },
    Person: {
      'name|@ {1,50}': 'Ada',
      'phone|? {5,20}': '555-0100',
      'birthday|~$Date~': '1990-05-01',
      'contact|$ref': '&Email',
      'sponsor|$ref': '&Person',
    },
    'Email|~$Email~ {6,80}': 'a@example.org',
  },
  $format: { Code: '^LN-[0-9]{4}$' },
  $nomenclature: { STATE: 'OPEN,LATE,RETURNED,LOST' },
  $compute: {
    Worth: 'sum(books, price)',
    ValueAddsUp: 'value == %Worth',
    IsBulky: 'count(books) > 2',
  },
});
