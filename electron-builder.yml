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
  - '!dist/types'
  - '!node_modules'
asarUnpack:
  - dist/node/**
  - dist/electron/worker.cjs
  - resources/examples/**
# The other sizes and formats are made from this one.
icon: icon.png
artifactName: latchwork-${version}-${os}-${arch}.${ext}
publish: null
fileAssociations:
  - { ext: strl, name: Esterel program, mimeType: text/x-esterel }
  - { ext: v, name: Verilog design, mimeType: text/x-verilog, rank: Alternate }
  - { ext: sv, name: SystemVerilog design, mimeType: text/x-systemverilog, rank: Alternate }
  - { ext: blif, name: BLIF netlist, mimeType: text/x-blif }
  - { ext: bench, name: ISCAS netlist, mimeType: text/x-iscas-bench }
  - { ext: kiss2, name: KISS2 state table, mimeType: text/x-kiss2 }
  - { ext: aag, name: ASCII AIGER netlist, mimeType: text/x-aiger }
  - { ext: aig, name: AIGER netlist, mimeType: application/x-aiger, role: Viewer }
  - { ext: vcd, name: Value change dump, mimeType: text/x-value-change-dump, role: Viewer, rank: Alternate }
linux:
  target: [AppImage, deb]
  executableName: latchwork
  category: Development;Electronics
  synopsis: An IDE for synchronous hardware design
  maintainer: The Latchwork maintainers
mac:
  target: dmg
  category: public.app-category.developer-tools
win:
  target: nsis
nsis:
  oneClick: false
  # File associations need it.
  perMachine: true
  allowToChangeInstallationDirectory: true
