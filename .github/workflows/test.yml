name: Test
on: [push, pull_request]
permissions:
  contents: read
jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y openssh-server mono-devel
      # As .ci/run, but for Verify, whose data is not in the repository.
      - run: dotnet dnx -y PowerShell@7.6.10 ./build.ps1 All -Except Verify
      - name: Windows PowerShell 5.1
        if: runner.os == 'Windows'
        shell: powershell
        run: |
          $pester = dotnet msbuild tests/Pester/Pester.proj -restore -getProperty:PesterManifest -target:Locate
          ./build/Pester.ps1 -Pester $pester -Path tests/Pester -Counts artifacts/results/Desktop.txt
          exit $LASTEXITCODE
