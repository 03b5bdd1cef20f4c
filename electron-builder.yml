# `npm run dist` builds the installer for the system that it runs on. None is signed.
appId: app.seepline
productName: Seepline
icon: out/icon.png
directories:
  output: dist
# The window's code is bundled whole, and the command line is not part of an installer.
files:
  - out/main/**
  - out/preload/**
  - out/renderer/**
  - '!out/main/{cli,library,worker}.js'
  - '!node_modules/**'
npmRebuild: false
publish: null
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
win:
  target: nsis
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
mac:
  target: dmg
  category: public.app-category.productivity
linux:
  target: AppImage
  category: Science
