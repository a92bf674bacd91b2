version: "2"
run:
  build-tags: [wine]
linters:
  default: standard
  enable: [errorlint, exhaustive, misspell, nolintlint, unconvert, unparam]
  settings:
    exhaustive:
      # Only the enumerations of internal/plan. A default does not excuse a missing kind.
      ignore-types: '([^n]|[^a]n|[^l]an|[^p]lan)\.\w+$'
    staticcheck:
      # QF1008 would turn barrier.View.String() into barrier.String(), which reads as something else.
      checks: [all, -QF1008, -ST1000, -ST1003, -ST1016, -ST1020, -ST1021, -ST1022]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
