from tieback.cli import main

main()
