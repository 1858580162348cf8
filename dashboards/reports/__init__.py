"""Reports to sign. Each kind builds one `content.Report`, which is written as a PDF or a workbook."""
