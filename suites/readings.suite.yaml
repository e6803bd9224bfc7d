description: One formula on which every setting of order, alpha and revive is wrong
solver:
  - ssc
  - {name: ssc, options: {order: descending}}
  - {name: ssc, options: {alpha: 1}}
  - {name: ssc, options: {revive: true}}
  - {name: ssc, options: {order: descending, alpha: 1}}
  - {name: ssc, options: {order: descending, revive: true}}
  - {name: ssc, options: {alpha: 1, revive: true}}
  - {name: ssc, options: {order: descending, alpha: 1, revive: true}}
  - ssc-backtrack
expect: sat
files: counterexamples/every-reading.cnf
