@echo off
rem Starts the simulated rig, and opens its page in the browser. Further flags are passed on.
title RigGateway demo
if not exist "%~dp0program\rig-gateway.exe" (
  echo Extract the whole zip first: right-click it, and choose "Extract All". Then start Demo in the new directory.
  pause
  exit /b 1
)

echo Close this window to end the demo.
"%~dp0program\rig-gateway.exe" run --demo --open %*
if errorlevel 1 pause
