@echo off
rem Builds the jar if the sources are newer, then hands over to it. See lab --help.
setlocal
set "FRACEPI_ROOT=%~dp0"
rem Java loses the letters outside the ANSI code page, so it is given the folder's short name.
set "TARGET=%~sdp0target"
set "JAR=%TARGET%\fracepi.jar"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"

"%JAVA%" --list-modules 2>nul | findstr /r "^jdk\.jshell@1[7-9] ^jdk\.jshell@[2-8][0-9]" >nul
if errorlevel 1 (
  echo fracepi: A JDK, version 17 or newer, is needed. Install one, for example: winget install EclipseAdoptium.Temurin.21.JDK 1>&2
  exit /b 1
)

"%JAVA%" --dry-run -jar "%JAR%" >nul 2>nul
if errorlevel 1 goto build
powershell -NoProfile -Command "Set-Location -LiteralPath $env:FRACEPI_ROOT; $built = (Get-Item target\fracepi.jar).LastWriteTime; if (@(Get-Item pom.xml) + @(Get-ChildItem src\main, kernel, docs -Recurse) | Where-Object LastWriteTime -gt $built) { exit 1 }"
if not errorlevel 1 goto run

:build
where mvn >nul 2>nul
if errorlevel 1 (
  echo fracepi: Maven is needed to build the library. Unpack it from maven.apache.org, and put its bin folder on the PATH. 1>&2
  exit /b 1
)
echo Building target\fracepi.jar (the first time, this needs the network and a minute)
call mvn -q -B -Dquick -f "%~sdp0pom.xml" compile jar:jar shade:shade@default
if errorlevel 1 exit /b 1

:run
rem Windows locks a running jar against the next build, so a copy runs. Copies in use stay.
del /q "%TARGET%\running-*.jar" >nul 2>nul
set "RUNNING=%TARGET%\running-%RANDOM%%RANDOM%.jar"
copy /b /y "%JAR%" "%RUNNING%" >nul
"%JAVA%" -XX:+UseSerialGC -jar "%RUNNING%" %*
exit /b %errorlevel%
