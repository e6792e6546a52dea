appId: dev.latchwork.app
productName: Latchwork
directories:
  output: release
  buildResources: resources/icons
# Everything is bundled, so no dependency is packed or rebuilt.
npmRebuild: false
files:
  - dist/**
  - resources/**
asarUnpack:
  - dist/node/**
  - dist/electron/worker.cjs
  - resources/examples/**
linux:
  target: dir
  executableName: latchwork
  category: Development
