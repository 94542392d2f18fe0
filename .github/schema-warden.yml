# The fixtures and the demo's change break schemas on purpose.
exclude: ['test/**', 'examples/demo/**', 'dist/**']
