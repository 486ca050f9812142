"""A URN of each shipped format and of each shape, after "urn:meta:"."""

EXAMPLES = """
marc-bd245 marc-ad100 marc-hd852 marc-cd153 marc-ci270 marc-bd245-a marc-bd245-ind1 marc-bdleader
marc-bdleader-06 marc-bd008-35-37 marc-bd008b-22 marc-bd007a-01 unimarc-bd200 unimarc-bd200-a
danmarc2-bd245-a imarc-bd245 imarc-ad100 finmarc-bd245 ukmarc-bd248 dc:terms-title
dc:elements1.1-title dc:dcmitype-Text dc:dcam-memberOf dc:elements-title bf-Title bf-title
bf:lc-marcKey dw-scientificName dw:iri-recordedBy rda:m-P30156 isbd-P1004 isbd:unc-P1004
premis-objectIdentifier premis:rdf-Copyright ddi:codebook-titl ddi:lifecycle:reusable-Label
ead:2002-unittitle ead:3-unittitle lido-titleSet mods-titleInfo marcxml-datafield mix-imageWidth
textmd-charset audiomd-bitsPerSample videomd-frameRate
"""
