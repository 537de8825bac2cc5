# Only Shrub can tell which files are its own, by their `#lang` lines and by shrub.toml, so the hooks name every file.
# They are serial because Shrub uses all cores itself.

- id: shrub-fmt
  name: shrub fmt
  description: Format Rhombus and other shrubbery files
  entry: shrub fmt --force-exclude --ignore-unknown
  language: python
  require_serial: true

- id: shrub-check
  name: shrub check
  description: Report the syntax errors and lints of Rhombus and other shrubbery files
  entry: shrub check --force-exclude --ignore-unknown
  language: python
  require_serial: true
